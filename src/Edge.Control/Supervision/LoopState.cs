namespace Edge.Control.Supervision;

/// <summary>What a loop is doing. The names are stored in the journal.</summary>
public enum LoopState
{
    /// <summary>It computes and records, and writes nothing at all.</summary>
    Shadow,

    /// <summary>The PLC gives no permit. The loop follows the applied setpoint and shows that it is ready.</summary>
    Tracking,

    Controlling,

    /// <summary>A probe is being cleaned, or the filter washed.</summary>
    Holding,

    /// <summary>It controls on a fallback.</summary>
    Degraded,

    /// <summary>The heartbeat has stopped, so the PLC uses its own control.</summary>
    FallenBack,

    /// <summary>An active loop with no setpoint: it writes estimates alone.</summary>
    Estimating,

    /// <summary>The unit is drained or on standby. The loop neither controls nor learns.</summary>
    OutOfService,

    /// <summary>It computes as in shadow, and writes its estimates and its status alone.</summary>
    Advisory,
}

/// <summary>The value of the Status tag, after NAMUR NE 107.</summary>
public enum LoopStatus
{
    Normal = 0,
    Failure = 1,
    FunctionCheck = 2,
    OutOfSpecification = 3,
    MaintenanceRequired = 4,
}

/// <summary>What kept a setpoint from being the one that the law asked for. The names are stored in the journal.</summary>
public enum Limit
{
    None,
    Min,
    Max,
    Rate,

    /// <summary>The PLC is not following, and the setpoint may not run away from what it applies.</summary>
    Applied,

    /// <summary>Frozen for a wash.</summary>
    Wash,

    /// <summary>The guard keeps it on the safe side.</summary>
    Guard,
}

/// <summary>Whether the PLC's values are live.</summary>
public enum LinkState
{
    Up,
    Lost,

    /// <summary>The PLC answers, but its program's counter stands still.</summary>
    Stopped,
}
