using Edge.Control.Signals;
using Edge.Historian.Exports;
using Edge.Studies.Operation;

namespace Edge.Studies.Trials;

/// <summary>What a trial shows, or why it shows nothing.</summary>
internal sealed class TrialResult
{
    private const double HoursInAYear = 8766;

    // A PLC that obeys gives no permit at all once the plant's turn has settled. A day or two of it only dilutes the saving.
    private const double MostPermitted = 0.25;
    private const double LeastControlled = 0.02;

    /// <summary>
    /// Turns at a higher DO leave more nitrifiers in the sludge that both arms share. That hides this share of a rise in ammonium,
    /// and a plan, which holds its mean, turns it into air saved.
    /// </summary>
    private const double SharedSludge = 1.0 / 6;

    public TrialResult(Gauges gauges, TrialBlocks blocks)
    {
        (Gauges, Blocks, Edge, Plant) = (gauges, blocks, blocks.Arm(edges: true), blocks.Arm(edges: false));
        var dealt = blocks.Numbers.Count(blocks.Schedule.IsEdges) * blocks.Schedule.Block.TotalHours;
        Controlled = Math.Min(1, Edge.Controlled.Sum / dealt);
        Intruded = blocks.Arm(edges: false, settledOnly: true).Permitted.Value;
        var use = gauges.Resource is null ? null : blocks.CompareUse();
        Problem = ProblemWith(use);
        Use = Problem is null ? use : null;
        Outlets = [.. gauges.Outlets.Select((role, i) => (role, Problem is null ? blocks.CompareOutlet(i) : null))];
        var flattered = gauges.PlansAir && Outlets[0].Comparison?.Difference.Value is not <= 0;
        Saving = Use?.Saving is { } found ? found with { Allowance = flattered ? SharedSludge * Math.Max(0, found.Value) : 0 } : null;
    }

    public Gauges Gauges { get; }

    public TrialBlocks Blocks { get; }

    /// <summary>All of Edge's blocks, as measured.</summary>
    public Stretch Edge { get; }

    public Stretch Plant { get; }

    /// <summary>The share of Edge's blocks in which it really controlled.</summary>
    public double Controlled { get; }

    /// <summary>The share of the plant's settled hours in which the PLC took Edge's setpoint.</summary>
    public double Intruded { get; }

    /// <summary>Why there is no figure; null when there is one.</summary>
    public string? Problem { get; }

    public ArmComparison? Use { get; }

    /// <summary>In per cent.</summary>
    public Interval? Saving { get; }

    public IReadOnlyList<(Role Role, ArmComparison? Comparison)> Outlets { get; }

    /// <summary>In the resource's unit, if the trial's weeks stood for the year.</summary>
    public Interval? SavedInAYear => Saving?.Times(Use!.Plant * HoursInAYear / 100);

    /// <summary>
    /// While the interval includes zero: the days that would narrow it, and to how many points. At 0.7 of the difference seen, four trials
    /// in five would show that. A difference of under a point is settled by an interval of a point.
    /// </summary>
    public (double Days, double HalfWidth)? ToSettle
    {
        get
        {
            if (Saving is not { Low: <= 0, High: >= 0 } saving)
            {
                return null;
            }

            // The half-width falls as 1/√n.
            var wanted = Math.Max(0.7 * (Math.Abs(saving.Value) - saving.Allowance), Math.Min(1, 0.7 * saving.HalfWidth));
            var pairs = Math.Ceiling(Blocks.Numbers.Count * (Math.Pow(saving.HalfWidth / wanted, 2) - 1) / 2);
            return (Math.Ceiling(2 * pairs * Blocks.Schedule.Block.TotalDays), wanted);
        }
    }

    private string? ProblemWith(ArmComparison? use)
    {
        var fewest = 2 * ArmComparison.FewestBlocks;
        var (whole, measured) = (Blocks.Numbers.Count, Blocks.Numbers.Count(block => Blocks.Whole(block).Used.Weight >= Blocks.Schedule.Block.TotalHours / 2));
        var meter = Gauges.Resource?.Key;
        var wanted = Gauges.Loop.Type.Resources;
        return Gauges.Resource is not { Name: var name }
            ? $"No {wanted[^1].Name} is measured: the loop has neither {string.Join(" nor ", wanted.Select(one => one.Key))}. Add one, and run the trial again."
            : Intruded > MostPermitted ? $"The PLC ignored Request: it gave Edge the permit for {100 * Intruded:0} % of the plant's own turns. Make Permit depend on Handshake:Request, and run the trial again."
            : whole < fewest ? $"Too few blocks: {whole} of {Spell.Duration(Blocks.Schedule.Block)} {(whole == 1 ? "is" : "are")} complete, and a figure needs at least {fewest}."
            : measured == 0 && Edge.Controlled.Weight > 0 ? $"No {name} was measured: {meter} had no usable readings. Mend it, and run the trial again."
            : use is null ? $"Too few blocks have readings of {meter} throughout: a figure needs {ArmComparison.FewestBlocks} in each arm, and the trial has {whole} in all."
            : Controlled < LeastControlled ? "Edge did not get to control in its turns: the PLC gave no permit on Request, or the loop had fallen back. See the reasons under Time in control."
            : !(use.Plant > 0) ? $"No {name} was measured under the plant's own control: {meter} read zero."
            : null;
    }
}
