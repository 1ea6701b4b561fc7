namespace Edge.Historian.Journal;

internal enum EventFilter
{
    All,

    /// <summary>Alarms as they come and go.</summary>
    Alarms,

    /// <summary>What came of the laboratory's samples.</summary>
    Samples,

    /// <summary>All but those samples.</summary>
    Operation,
}
