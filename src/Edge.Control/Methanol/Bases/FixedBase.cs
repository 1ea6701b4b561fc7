using Edge.Control.Laws;
using Edge.Control.Signals;
using Edge.Estimators.State;

namespace Edge.Control.Methanol.Bases;

/// <summary>A configured line in the inlet nitrate. It has no memory.</summary>
internal sealed class FixedBase(MethanolTuning tuning) : IPlainBase
{
    public double Value { get; private set; }

    public bool Underdoses => true;

    public double FeedbackShare => 1;

    public double? Demand => null;

    public void Observe(LawInput input)
    {
    }

    public double InletNitrate(LawInput input) => input[Role.NitrateIn].Value;

    public double UpdateAim(double target, double controlled, double hours) => target;

    // base = β·(inlet nitrate − allowance)
    public void Update(in DoseSample sample, LawOutput output) =>
        Value = Math.Clamp(tuning.CarbonPerNitrate * (sample.Nitrate - tuning.NitrateAllowance), 0, tuning.MaxDose);

    public void PersistInlet(StateArchive archive)
    {
    }

    public void PersistFilter(StateArchive archive)
    {
    }
}
