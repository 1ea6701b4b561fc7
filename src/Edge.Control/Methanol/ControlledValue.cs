using Edge.Control.Laws;
using Edge.Control.Signals;
using Edge.Estimators.Biofilter;

namespace Edge.Control.Methanol;

/// <summary>What a loop's target is for. Without a nitrite probe, a law sees its one outlet probe as nitrate, NOx too.</summary>
internal enum ControlledValue
{
    Nitrite,
    Nitrate,
    NOx,
}

internal static class ControlledValues
{
    public static ControlledValue Of(IEnumerable<Role> inputs) =>
        inputs.Contains(Role.NitriteOut) ? ControlledValue.Nitrite
        : inputs.Contains(Role.NOxOut) ? ControlledValue.NOx
        : inputs.Contains(Role.NitrateOut) ? ControlledValue.Nitrate
        : ControlledValue.Nitrite;

    public static ControlledValue Of(LawSetup setup) => Of(setup.Inputs.Concat(setup.Units.Keys));

    public static Role Probe(this ControlledValue held) => held switch
    {
        ControlledValue.Nitrite => Role.NitriteOut,
        ControlledValue.Nitrate => Role.NitrateOut,
        _ => Role.NOxOut,
    };

    /// <summary>The role under which a law sees that probe.</summary>
    public static Role LawRole(this ControlledValue held) => held == ControlledValue.Nitrite ? Role.NitriteOut : Role.NitrateOut;

    /// <summary>The value in a model's water.</summary>
    /// <param name="guard">The nitrate above which it counts as nitrite, mg N/L.</param>
    public static double In(this ControlledValue held, Solutes water, double guard) => held switch
    {
        ControlledValue.Nitrite => water.Guarded(guard),
        ControlledValue.Nitrate => water.Nitrate,
        _ => water.Nitrate + water.Nitrite,
    };
}
