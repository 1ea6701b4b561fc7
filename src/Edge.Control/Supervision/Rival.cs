namespace Edge.Control.Supervision;

/// <summary>Whether someone else writes the loop's heartbeat. The numbers are stored in the journal.</summary>
internal enum Rival
{
    None = 0,

    /// <summary>It came later and has not given way. This loop goes on.</summary>
    Beside = 1,

    /// <summary>It was there first, so this loop writes nothing.</summary>
    InCharge = 2,
}
