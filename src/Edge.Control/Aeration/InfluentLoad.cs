using Edge.Control.Laws;
using Edge.Control.Signals;
using Edge.Estimators.State;

namespace Edge.Control.Aeration;

/// <summary>What comes into the lane, from whichever of the flow and the inlet ammonium the loop has.</summary>
internal sealed class InfluentLoad : IPersistent
{
    // m³/h × g/m³ to kg/d.
    private const double KilogramsPerDay = 24.0 / 1000;

    private readonly bool _hasAmmonium;

    public InfluentLoad(AerationTuning tuning, IReadOnlySet<Role> inputs)
    {
        (HasFlow, _hasAmmonium) = (inputs.Contains(Role.WaterFlow), inputs.Contains(Role.AmmoniumIn));
        Flow = new RelativeSignal(tuning.MeanFlow, tuning.LoadFilter);
        Load = new RelativeSignal(!HasFlow ? null : _hasAmmonium ? tuning.MeanLoad / KilogramsPerDay : tuning.MeanFlow, tuning.LoadFilter);
    }

    public bool HasFlow { get; }

    public bool HasLoad => HasFlow || _hasAmmonium;

    public RelativeSignal Load { get; }

    public RelativeSignal Flow { get; }

    public void Update(LawInput input, TimeSpan elapsed)
    {
        var flow = HasFlow ? input[Role.WaterFlow] : Signal.Measured(1);
        var ammonium = _hasAmmonium ? input[Role.AmmoniumIn] : Signal.Measured(1);
        Flow.Update(flow.Value, flow.IsMeasured, elapsed);
        Load.Update(flow.Value * ammonium.Value, flow.IsMeasured && ammonium.IsMeasured, elapsed);
    }

    public void Persist(StateArchive archive)
    {
        archive.Part("load", Load);
        archive.Part("flow", Flow);
    }
}
