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

    /// <summary>It passes the checks, but the guard does not believe it.</summary>
    Suspect,

    /// <summary>The outlet probe is at the top of its range, so the truth is at least that high.</summary>
    ToppedOut,
}
