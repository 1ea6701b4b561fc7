using Edge.Estimators.State;

namespace Edge.Control.Aeration.Planning;

/// <summary>Turns <c>DailyLimit</c> and <c>PeakLimit</c> into a surcharge on ammonium, which rises steeply as a plan nears one.</summary>
internal sealed class LimitSurcharge(AerationTuning tuning) : IPersistent
{
    // The share of a limit at which its surcharge begins, which leaves room for what no forecast shows, and the surcharge at the limit, in kWh/kg N.
    private const double DailyOnset = 0.55;
    private const double DailySurcharge = 1200;
    private const double PeakOnset = 0.75;
    private const double PeakSurcharge = 400;

    /// <summary>The last 24 hours at the probe, whoever controlled.</summary>
    public FlowMean Day { get; } = new();

    /// <param name="feed">In each quarter hour of the plan.</param>
    /// <param name="ammonium">At the probe.</param>
    /// <param name="surcharges">Takes kWh/kg N.</param>
    public void Fill(ReadOnlySpan<double> feed, ReadOnlySpan<double> ammonium, Span<double> surcharges)
    {
        surcharges.Clear();
        if (tuning.DailyLimit is { } daily)
        {
            // Every 24 hours that end within the plan count, so the limit holds wherever the permit's day begins.
            var flow = Day.Flow;
            var load = flow > 0 ? flow * Day.Mean : 0;
            for (var k = 0; k < surcharges.Length; k++)
            {
                (flow, load) = (flow + feed[k] - Day.Flows[k], load + (feed[k] * ammonium[k]) - Day.Loads[k]);
                surcharges[k] = flow > 0 ? DailySurcharge * Excess(load / flow / daily, DailyOnset) : 0;
            }

            // A quarter hour's ammonium counts in each of them that ends after it.
            var sum = 0.0;
            for (var k = surcharges.Length - 1; k >= 0; k--)
            {
                sum += surcharges[k];
                surcharges[k] = sum / (surcharges.Length - k);
            }
        }

        for (var k = 0; k < surcharges.Length && tuning.PeakLimit is { } peak; k++)
        {
            surcharges[k] += PeakSurcharge * Excess(ammonium[k] / peak, PeakOnset);
        }
    }

    public void Persist(StateArchive archive) => archive.Part("day", Day);

    /// <summary>0 at the onset, and 1 at the limit.</summary>
    private static double Excess(double share, double onset)
    {
        var excess = Math.Clamp((share - onset) / (1 - onset), 0, 3);
        return excess * excess;
    }
}
