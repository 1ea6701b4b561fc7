using CsCheck;
using Edge.Control.Aeration;
using Edge.Control.Aeration.Hammerstein;
using Edge.Estimators.Hammerstein;

namespace Edge.Control.Tests.Aeration;

public class AdoptionGateTests
{
    private static readonly Evidence Ample = new(Days: 20, DitheredDays: 20, Predicts: true, Fault: false);

    [Fact]
    public void No_run_of_models_gets_a_wrong_sign_or_an_implausible_gain_adopted() => Gen.Double[-4, 4].Array[12].Check(gains =>
    {
        var gate = Gate();
        foreach (var gain in gains)
        {
            Assert.Equal(gain is >= -2 and <= -0.5, gate.Judge(WithGain(gain), Ample));
            Assert.InRange(gate.Gain, -2.000001, -0.499999);
        }
    }, cases: 15);

    [Fact]
    public void Each_missing_piece_of_evidence_is_named()
    {
        Assert.Equal(Ruling.TooEarly, Ruled(Gate(), Ample with { Days = 4 }, -1));
        Assert.Equal(Ruling.Fault, Ruled(Gate(), Ample with { Fault = true }, -1));
        Assert.Equal(Ruling.PoorPrediction, Ruled(Gate(), Ample with { Predicts = false }, -1));
        Assert.Equal(Ruling.WrongSign, Ruled(Gate(), Ample, 1));
        Assert.Equal(Ruling.NoFlow, Ruled(Gate(hasFlow: false), Ample, -1));
        Assert.Equal(Ruling.SwitchedOff, Ruled(Gate(adapt: false), Ample, -1));
        Assert.Equal(Ruling.Unstable, Ruled(Gate(ki: 12), Ample, -1));
    }

    [Fact]
    public void A_first_model_needs_ten_dithered_days_and_a_plausible_gain_that_has_settled()
    {
        Assert.Equal(Ruling.NoDither, Ruled(Gate(commissioned: false), Ample with { DitheredDays = 9 }, -3, -3, -3, -3, -3));
        Assert.Equal(Ruling.Unsettled, Ruled(Gate(commissioned: false), Ample, -2, -3, -3, -3, -3));
        Assert.Equal(Ruling.ImplausibleGain, Ruled(Gate(commissioned: false), Ample, -0.1, -0.1, -0.1));
        Assert.Equal(Ruling.Adopted, Ruled(Gate(commissioned: false), Ample, -2.8, -3, -3, -3, -3.1));
        Assert.Equal(Ruling.Unsettled, Ruled(Gate(commissioned: false), Ample, -3, -3, -3, -3, -3, -1));
        Assert.Equal(Ruling.Adopted, Ruled(Gate(commissioned: false), Ample, -3, -3, -3, -3, -3, -1, -1, -1, -1, -1));
    }

    private static AdoptionGate Gate(bool commissioned = true, bool hasFlow = true, bool adapt = true, double ki = 0.5) =>
        new(new AerationTuning { Adapt = adapt }, new PopovTest(0.6, ki, 0.1), hasFlow, commissioned ? new Commissioning(Lane.Model, 0.3) : null);

    private static Ruling Ruled(AdoptionGate gate, Evidence evidence, params double[] dailyGains)
    {
        Array.ForEach(dailyGains, gain => gate.Judge(WithGain(gain), evidence));
        return gate.Ruling;
    }

    private static HammersteinModel WithGain(double gain) => new(Lane.Model.Structure, [-0.87, -0.08, 0.1 * gain, -0.05 * gain, .. Lane.Model.Parameters[4..]]);
}
