namespace Edge.Control.Intermittent;

/// <summary>Why the law wants the air on or off. The numbers are published, and the loop's page has words for each.</summary>
internal enum PhaseReason
{
    /// <summary>Ammonium has yet to reach the threshold that ends this phase.</summary>
    Between = 0,
    AmmoniumHigh = 1,
    AmmoniumLow = 2,
    LeastTime = 3,
    MostTime = 4,

    /// <summary>The blower gives more than the setpoint asks for, so the run ends early.</summary>
    SurplusOxygen = 5,

    /// <summary>There is no ammonium to go by.</summary>
    LearnedDay = 6,

    /// <summary>The guard wants more air than the ammonium asks for.</summary>
    Guard = 7,
}
