using Edge.Control.Laws;
using Edge.Estimators.State;

namespace Edge.Control.Aeration.Planning;

/// <summary>What has happened to the plan in one sample.</summary>
/// <param name="Elapsed">The time that the sample stands for.</param>
/// <param name="Replanned">A quarter hour has ended, so the plan is new.</param>
/// <param name="ChangedOver">The plan has just taken over from the cascade, or the cascade from the plan.</param>
internal readonly record struct PlanTurn(TimeSpan Elapsed, bool Replanned, bool ChangedOver);

/// <summary>Turns the plan's quarter hours into each sample's setpoints, with no bump when the plan changes or takes over.</summary>
internal sealed class PlanSetpoints(LaneDesign design, AirPlan plan) : IPersistent
{
    /// <summary>The aeration takes minutes to follow, so a setpoint leans this far towards the next quarter hour's.</summary>
    private const double Lead = 0.4;

    private static readonly TimeSpan Fade = TimeSpan.FromMinutes(4);

    private readonly double[] _latest = [.. Enumerable.Repeat(double.NaN, design.Outputs)];

    // How far each setpoint still stands from the plan's.
    private readonly Handover[] _transfer = [.. Enumerable.Repeat(new Handover(Fade), design.Outputs)];
    private double _usualRecycle = double.NaN;

    /// <summary>The latest setpoints, whoever chose them.</summary>
    public ReadOnlySpan<double> Latest => _latest;

    /// <summary>What the plan wants of an output during one of its quarter hours.</summary>
    public static double Planned(AirPlan plan, int stage, int output) =>
        double.Lerp(plan.Setpoint(stage, output), plan.Setpoint(Math.Min(stage + 1, AirPlan.Stages - 1), output), Lead);

    /// <summary>Writes every output from the plan, and the parts of the first.</summary>
    public void WritePlan(LawInput input, PlanTurn turn, double dither, LawOutput output)
    {
        for (var i = 0; i < design.Outputs; i++)
        {
            output.Setpoints[i] = Approach(i, Planned(plan, 0, i) + Dithered(i), input, turn);
        }

        var (planned, handover) = (Planned(plan, 0, 0), _transfer[0].Value);
        output[SetpointPart.Plan] = planned;
        output[SetpointPart.Dither] = Dithered(0);
        output[SetpointPart.Handover] = handover;
        output[SetpointPart.Cap] = output.Setpoints[0] - (planned + Dithered(0) + handover);

        double Dithered(int i) => i < design.Zones.Length && !design.Zones[i].Swings ? dither : 0;
    }

    /// <summary>Without a plan the recycle rests at its stated flow, else at its recent mean.</summary>
    public void WriteUsualRecycle(LawInput input, PlanTurn turn, LawOutput output)
    {
        if (design.Recycle is { } recycle)
        {
            var recent = double.IsNaN(_usualRecycle) ? (recycle.Min + recycle.Max) / 2 : _usualRecycle;
            output.Setpoints[^1] = Approach(design.Zones.Length, design.Tuning.RecycleFlow ?? recent, input, turn);
        }
    }

    /// <summary>Ends the sample, once its setpoints are written.</summary>
    public void Remember(LawInput input, PlanTurn turn, LawOutput output)
    {
        for (var i = 0; i < design.Outputs; i++)
        {
            _latest[i] = Within(i, output.Setpoints[i]);
        }

        if (design.Recycle is not null && !double.IsNaN(input.Applied[^1]))
        {
            _usualRecycle = Lag.Follow(_usualRecycle, input.Applied[^1], turn.Elapsed, TimeSpan.FromDays(1));
        }
    }

    public void Persist(StateArchive archive)
    {
        archive.Value("usualRecycle", ref _usualRecycle);
        for (var i = 0; i < design.Outputs; i++)
        {
            var name = i < design.Zones.Length ? design.Zones[i].Name : design.Recycle!.Zone;
            archive.Value($"latest:{name}", ref _latest[i]);
            _transfer[i].Persist(archive, $"transfer:{name}");
        }
    }

    /// <summary>Each jump of the wanted setpoint is taken up by the transfer, which fades.</summary>
    private double Approach(int output, double wanted, LawInput input, PlanTurn turn)
    {
        var tracking = input.Authority == Authority.Tracking;
        var from = tracking ? Within(output, input.Applied[output])
            : turn.Replanned || turn.ChangedOver ? _latest[output]
            : double.NaN;
        ref var transfer = ref _transfer[output];
        if (!double.IsNaN(from))
        {
            transfer.Value = from - wanted;
        }

        transfer.Fade(tracking || turn.ChangedOver ? TimeSpan.Zero : turn.Elapsed);
        return Within(output, wanted + transfer.Value);
    }

    private double Within(int output, double setpoint)
    {
        var (min, max) = design.RangeOf(output);
        return Math.Clamp(setpoint, min, max);
    }
}
