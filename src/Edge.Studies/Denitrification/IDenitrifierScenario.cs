using Edge.Control.Supervision;
using Edge.Simulator.Denitrification;
using Edge.Simulator.Plant;

namespace Edge.Studies.Denitrification;

/// <summary>What a scenario's instruments show in one sample: m³/h, then mg N/L.</summary>
internal readonly record struct DenitrifierReadings(double Flow, double NitrateIn, double NitrateOut, double NitriteOut, double NOxOut);

/// <summary>A filter, its load and its instruments, sampled and washed as in <see cref="DenitrifierScenario"/>. Each start plays the same days.</summary>
internal interface IDenitrifierScenario
{
    ulong Seed { get; }

    int Days { get; }

    /// <summary>m/h.</summary>
    double MeanVelocity { get; }

    /// <summary>m².</summary>
    double BedArea { get; }

    /// <summary>m.</summary>
    double BedDepth { get; }

    /// <summary>In the feed, g N/m³.</summary>
    double MeanNitrate { get; }

    /// <summary>What an engineer would give as CarbonDemand for this filter; null when methanol's is right.</summary>
    double? CarbonDemand { get; }

    OutputOptions Pump { get; }

    /// <summary>What the figures rest on, to follow "simulated, ".</summary>
    string Basis { get; }

    /// <summary>The same on a bed of this area and depth, in m² and m.</summary>
    IDenitrifierScenario Sized(double area, double depth);

    IDenitrifierPlant Start();
}

/// <summary>A scenario under way, one sample at a time.</summary>
internal interface IDenitrifierPlant
{
    int Sample { get; }

    /// <summary>g COD/m³, on which the filter has settled before the first sample.</summary>
    double FirstDose { get; }

    DenitrifierReadings Readings { get; }

    /// <summary>The truth, for scoring alone.</summary>
    FilterWater Outlet { get; }

    /// <summary>The share of its setpoint that the pump delivered over the last sample.</summary>
    double PumpShare { get; }

    /// <summary>What ails the filter from now on. Without flow its water stands.</summary>
    ProcessUpset Trouble { get; set; }

    /// <param name="dose">What the pump is set to, in g COD per m³ of the flow that the meter shows. A wash ignores it.</param>
    void Advance(double dose);
}
