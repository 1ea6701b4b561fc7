namespace Edge.Control.Signals;

/// <summary>Whether a reading was used and, if not, why. The names are stored in the journal.</summary>
public enum Quality
{
    Good,

    /// <summary>Set aside on purpose, during probe cleaning or a wash.</summary>
    Held,
    BadStatus,
    NotANumber,
    OutOfRange,
    Spike,
    Stuck,

    /// <summary>The link is lost, or the PLC's program has stopped.</summary>
    Stale,
}
