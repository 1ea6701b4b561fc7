using CsCheck;
using Edge.Estimators.Hammerstein;

namespace Edge.Estimators.Tests.Hammerstein;

public class HammersteinFileTests
{
    private static readonly string Frozen = File.ReadAllText(Repository.Reference("formats/hammerstein-model-v1.json"));

    [Fact]
    public void A_file_of_version_1_still_opens()
    {
        var file = HammersteinFile.Parse(Frozen);
        Assert.True(file.FitForControl);
        Assert.Equal(Examples.Model().Simulate(Examples.Validation), file.Model.Simulate(Examples.Validation));
    }

    [Fact]
    public void A_model_comes_back_bit_for_bit_and_never_as_fit_for_control_with_the_wrong_sign() => Gen.Double[-1, 1].Array[3].Check(numbers =>
    {
        var model = Examples.Model(loadWeight: numbers[2]);
        (model.Theta[HammersteinModel.B], model.Theta[HammersteinModel.B + 1]) = (numbers[0], numbers[1]);
        var text = new HammersteinFile(model, FitForControl: true, "", "do").ToJson();
        Assert.Equal(model.Parameters, HammersteinFile.Parse(text).Model.Parameters);
        Assert.Equal(model.Gain < 0, text.Contains("\"fitForControl\": true", StringComparison.Ordinal));
    });

    [Theory]
    [InlineData("\"version\": 1", "\"version\": 2", "format version 2")]
    [InlineData("\"hammerstein\"", "\"lpv\"", "is not a model from edge identify hammerstein")]
    [InlineData("\"delay\": 12", "\"delay\": 400", "must each be 1 to 48")]
    [InlineData("\"delay\": 12,", "", "not a whole model file")]
    [InlineData("[8, 12, 16]", "null", "not a whole model file")]
    [InlineData("1.5, 2,", "2, 1.5,", "rising")]
    [InlineData("-0.87", "-1.87", "stable")]
    [InlineData("}", "", "not a whole model file")]
    public void A_damaged_or_newer_file_is_refused_with_its_cause(string from, string to, string message) =>
        Assert.Contains(message, Assert.Throws<InvalidDataException>(() => HammersteinFile.Parse(Frozen.Replace(from, to, StringComparison.Ordinal))).Message);
}
