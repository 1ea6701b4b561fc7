using Edge.Control.Guard;
using Edge.Control.Signals;

namespace Edge.Control.Methanol.Guarding;

/// <summary>The filter's mass balance, from the guard's diary alone. Nitrogen is in mg N/L, and doses are in g COD/m³.</summary>
internal readonly struct CarbonBalance(Diary diary, Carbon carbon)
{
    // Fewer hours than this do not tell a filter's demand.
    private const int LeastHours = 4;

    // No filter is expected to do with less than this share of the configured demand.
    private const double LeastDemand = 0.7;

    /// <summary>Whether the outlet has a nitrate or NOx analyser that has been seen to work.</summary>
    public bool HasNitrate => !double.IsNaN(Nitrate.UsualDay.Mean);

    private Trace Flow => diary[Role.WaterFlow];

    private Trace Inlet => diary[Role.NitrateIn];

    private Trace Nitrate => diary[Role.NitrateOut];

    private Trace Nitrite => diary[Role.NitriteOut];

    /// <summary>The nitrogen that the outlet probes show, over the latest hours. NaN if none has a reading.</summary>
    public double Outlet(int hours) => Sum(Nitrate.Last(hours).Mean, Nitrite.Last(hours).Mean);

    /// <summary>The usual day's highest hour of that, up to half of the inlet nitrate. Until the day is known, a share of the inlet stands for it.</summary>
    public double UsualPeak()
    {
        var peak = 0.0;
        for (var i = 0; i < Trace.Day; i++)
        {
            peak = Math.Max(peak, Sum(Nitrate.UsualHours[i], Nitrite.UsualHours[i]));
        }

        var most = Inlet.UsualDay.Mean / 2;
        return double.IsNaN(peak) ? (HasNitrate ? most : most / 5) : Math.Min(peak, most);
    }

    /// <summary>The nitrogen that the probes say was removed, beyond what the dose has paid for. A surplus of carbon makes it negative.</summary>
    public double Unpaid(int hours)
    {
        var (flow, inlet, nitrate) = (Flow.Last(hours).Mean, Inlet.Last(hours).Mean, Nitrate.Last(hours).Mean);
        if (HasNitrate && double.IsNaN(nitrate))
        {
            return double.NaN;
        }

        var dose = carbon.FromPumpRate(diary.Applied(0).Last(hours).Mean, flow);
        var demand = UsualDemand() is var usual and > 0 ? Math.Min(usual, carbon.Demand) : LeastDemand * carbon.Demand;

        // A meter or an inlet analyser that reads high must not accuse the outlet, so no more than the usual load counts.
        var came = Math.Min(inlet, Usual(Flow, hours) * Usual(Inlet, hours) / flow);
        return came - Left(nitrate, Nitrite.Last(hours).Mean) - (Math.Max(0, dose - Carbon.ForOxygen) / demand);
    }

    /// <summary>The dose that usually leaves this much more than usual of this inlet nitrate.</summary>
    public double UsualDose(double inlet, double more)
    {
        var demand = UsualDemand() is var usual and > 0 ? usual : carbon.Demand;
        var left = Left(Nitrate.UsualNow, Nitrite.UsualNow);
        return (demand * Math.Max(0, inlet - left - more)) + Carbon.ForOxygen;
    }

    /// <summary>What the present readings say is left. More than came in is no reading.</summary>
    /// <param name="inlet">The inlet nitrate.</param>
    /// <param name="doubted">A probe whose usual reading stands in for its present one.</param>
    public double LeftNow(double inlet, Role? doubted)
    {
        var nitrate = doubted == Role.NitrateOut ? Nitrate.UsualNow : Nitrate.Now;
        var nitrite = doubted == Role.NitriteOut ? Nitrite.UsualNow : Nitrite.Now;
        return Left(nitrate, nitrite) is var left && left <= inlet + Carbon.InletMargin ? left : 0;
    }

    private static double Usual(Trace trace, int hours) => trace.Usual(hours).Mean is var mean and >= 0 ? mean : trace.UsualDay.Mean;

    private static double Sum(double first, double second) => double.IsNaN(first) ? second : double.IsNaN(second) ? first : first + second;

    private static double Left(double nitrate, double nitrite) => Sum(nitrate, Carbon.NitriteShare * nitrite) is var left and >= 0 ? left : 0;

    /// <summary>g COD for a g of N, over the usual day; NaN if that does not tell. An outlet under its target hides any surplus.</summary>
    private double UsualDemand()
    {
        double used = 0, removed = 0, hours = 0;
        for (var i = 0; i < Trace.Day; i++)
        {
            var (nitrate, nitrite) = (Nitrate.UsualHours[i], Nitrite.UsualHours[i]);
            var dose = carbon.FromPumpRate(diary.Applied(0).UsualHours[i], Flow.UsualHours[i]);
            var gone = Inlet.UsualHours[i] - Left(nitrate, nitrite);
            if (dose > 0 && gone > 1 && Sum(nitrate, nitrite) > 0.7 * diary.Target)
            {
                used += dose - Carbon.ForOxygen;
                removed += gone;
                hours++;
            }
        }

        return hours < LeastHours ? double.NaN : Math.Clamp(used / removed, carbon.Demand / 2, 2 * carbon.Demand);
    }
}
