using Edge.Control.Signals;

namespace Edge.Control.Guard;

/// <summary>One test that can speak against one instrument. It is heard once an hour, and keeps no state.</summary>
/// <param name="Name">Tells it from the other witnesses against that instrument, in the saved state.</param>
/// <param name="Role">The instrument, as a law sees it.</param>
/// <param name="Why">Goes on from "AmmoniumOut is not believed:", without a full stop.</param>
/// <param name="Accuses">Is also told whether its suspicion stands already. Null when it cannot tell, which changes nothing.</param>
internal sealed record Witness(string Name, Role Role, string Why, Func<Diary, bool, bool?> Accuses)
{
    /// <summary>For how many further hours in a row the test must accuse before the instrument is doubted.</summary>
    public int PatienceHours { get; init; }

    /// <summary>For how many hours the test must be quiet before the instrument is believed again.</summary>
    public int QuietHours { get; init; } = Trace.Day;

    /// <summary>Whether it can be sure only under the usual day's setpoints. The guard then returns to those now and then, to hear it again.</summary>
    public bool NeedsUsualDay { get; init; }

    /// <summary>A test's verdict: null if any of the figures that it rests on is unknown.</summary>
    public static bool? Verdict(bool accused, params ReadOnlySpan<double> figures) => figures.Contains(double.NaN) ? null : accused;
}
