using Edge.Control.Aeration;
using Edge.Control.Laws;
using Edge.Control.Loops;
using Edge.Control.Signals;

namespace Edge.Studies.Operation;

/// <summary>Which of a loop's probes a report reads.</summary>
internal sealed class Gauges(ControlLoop loop)
{
    public ControlLoop Loop => loop;

    public bool PlansAir => loop.Options.Tuning is AerationTuning { Plans: true };

    /// <summary>Null when nothing measures it.</summary>
    public Resource? Resource { get; } = LoopResources.Metered(loop.Type, loop.Options).FirstOrDefault();

    /// <summary>What the inlet's load is of; null when nothing measures it.</summary>
    public Role? Inlet { get; } = Present(loop, Role.AmmoniumIn, Role.NitrateIn, Role.NOxIn, Role.SubstrateIn).Cast<Role?>().FirstOrDefault();

    /// <summary>The one that has the target comes first.</summary>
    public IReadOnlyList<Role> Outlets { get; } = [.. Present(loop, Role.AmmoniumOut, Role.NitriteOut, Role.NitrateOut, Role.NOxOut).OrderBy(role => InputSet.SeenAs(role) != loop.Type.Controlled)];

    /// <summary>A report tallies each outlet twice: first all as corrected by the laboratory's samples, and then all as the probes read.</summary>
    public int Channels => 2 * Outlets.Count;

    public int RawChannel(int outlet) => Outlets.Count + outlet;

    /// <summary>In a sentence: ammonium.</summary>
    public static string NameOf(Role outlet) => outlet == Role.NOxOut ? "NOx" : outlet.ToString()[..^"Out".Length].ToLowerInvariant();

    private static IEnumerable<Role> Present(ControlLoop loop, params Role[] roles) => roles.Where(loop.Readings.Has);
}
