using Edge.Control.Laws;
using Edge.Control.Loops;
using Edge.Control.Nitrifier;
using static Edge.Control.Tests.Nitrifier.NitrifierRig;

namespace Edge.Control.Tests.Nitrifier;

public sealed class NitrifierLoopTypeTests
{
    [Fact]
    public void A_model_file_of_version_1_opens()
    {
        var model = Model();
        Assert.Equal((TimeSpan.FromMinutes(15), 115_000, "Nm3/d"), (model.Step, model.AirFlow.Max, model.AirFlow.Unit));
        Assert.Equal(SavedModel.TrimEnd(), NitrifierModelFile.Parse(SavedModel).ToJson());
    }

    [Theory]
    [InlineData("\"version\": 1", "\"version\": 2", "version 2")]
    [InlineData("\"version\": 1", "\"version\": \"x\"", "cannot be read")]
    [InlineData("edge-lpv", "other", "no LPV model")]
    [InlineData("\"fitForControl\": true", "\"fitForControl\": false", "not fit for control")]
    [InlineData("\"b1\": [", "\"b1\": [1,", "four numbers in B1")]
    [InlineData("\"b1\": [", "\"b1\": ", "cannot be read")]
    [InlineData("Nm3/d", "kg/h", "no unit for it")]
    [InlineData("00:15:00", "00:00:00", "Step")]
    [InlineData("waterFlow", "water", "range of WaterFlow")]
    public void A_damaged_model_file_is_refused_with_the_cause(string part, string replacement, string cause) =>
        Refused(Options() with { ModelText = SavedModel.Replace(part, replacement, StringComparison.Ordinal) }, "Model", cause);

    [Fact]
    public void A_model_is_checked_whatever_its_file_says()
    {
        var (unstable, rising) = (Model(), Model());
        unstable.A[1] = 20;
        rising.B0[1] = 20;
        Refused(Options() with { ModelText = new NitrifierModelFile { FitForControl = true, Model = unstable }.ToJson() }, "Model", "unstable");
        Refused(Options() with { ModelText = null, Tuning = new NitrifierTuning { Model = rising } }, "Tuning:Model", "control needs 99 %");
    }

    [Fact]
    public void A_loop_needs_exactly_one_model_that_covers_its_output()
    {
        Refused(Options() with { ModelText = null }, "Model", "edge identify lpv");
        Refused(Options() with { Tuning = new NitrifierTuning { Model = Model() } }, "Model", "Keep one");
        Refused(Options() with { Output = new() { Unit = "Nm3/d", Min = 1000, Max = 5000 } }, "Output", "units");
    }

    private static void Refused(LoopOptions options, string key, string cause)
    {
        var problem = Assert.Throws<LawDesignException>(() => new ControlLoop("filter", options)).Problem;
        Assert.Equal(key, problem.Key);
        Assert.Contains(cause, problem.Problem, StringComparison.Ordinal);
    }
}
