using System.Text.Json;
using static Edge.Estimators.Hammerstein.HammersteinModel;
using static Edge.Estimators.Hammerstein.HammersteinStructure;

namespace Edge.Estimators.Hammerstein;

/// <summary>A saved model, with the verdict that it was given.</summary>
/// <param name="Model">The model.</param>
/// <param name="FitForControl">Never saved or read as true for a model whose gain has the wrong sign.</param>
/// <param name="Reason">The verdict's reason.</param>
/// <param name="Input">The name of the input's column.</param>
public sealed record HammersteinFile(HammersteinModel Model, bool FitForControl, string Reason, string Input)
{
    private const int Version = 1;
    private const string Kind = "hammerstein";

    private static readonly JsonSerializerOptions Format = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        NumberHandling = System.Text.Json.Serialization.JsonNumberHandling.Strict,
    };

    /// <exception cref="InvalidDataException">The message goes on from the file's name.</exception>
    public static HammersteinFile Parse(string json)
    {
        try
        {
            var header = JsonSerializer.Deserialize<Header>(json, Format);
            if (header?.Kind != Kind)
            {
                throw new InvalidDataException("is not a model from edge identify hammerstein.");
            }

            if (header.Version > Version)
            {
                throw new InvalidDataException($"has format version {header.Version}, and this Edge reads up to {Version}. Upgrade Edge, or identify the model again.");
            }

            var saved = JsonSerializer.Deserialize<Contents>(json, Format)!;
            var model = ToModel(saved);
            return new(model, saved.FitForControl && model.Gain < 0, saved.Reason, saved.Input);
        }
        catch (JsonException error)
        {
            throw new InvalidDataException($"is not a whole model file from edge identify hammerstein (line {error.LineNumber + 1}).", error);
        }
    }

    public string ToJson()
    {
        var (structure, theta) = (Model.Structure, Model.Theta);
        return JsonSerializer.Serialize(
            new Contents(Kind, Version, FitForControl && Model.Gain < 0, Reason, Input, structure.Grid, structure.Delay, structure.LoadTaps, theta[A..B], theta[B..S], theta[S..C], theta[C], theta[D..]),
            Format);
    }

    private static HammersteinModel ToModel(Contents saved)
    {
        static void Require(bool holds, string rule)
        {
            if (!holds)
            {
                throw new InvalidDataException($"is damaged: {rule}. Identify the model again.");
            }
        }

        Require(saved.Grid.Length == Segments + 1 && saved.Grid.Zip(saved.Grid[1..]).All(pair => pair.First < pair.Second), "grid must hold seven rising numbers");
        Require(saved.LoadTaps.Length == Taps && saved.LoadTaps.Append(saved.Delay).All(lag => lag is >= 1 and <= LongestLag), $"delay and three loadTaps must each be 1 to {LongestLag}");
        Require(saved.A.Length == 2 && saved.B.Length == 2 && saved.LoadWeights.Length == Taps, "a and b must hold two numbers, and loadWeights three");
        Require(saved.Slopes.Length == Segments && saved.Slopes.All(slope => slope > 0), "slopes must hold six positive numbers");
        var model = new HammersteinModel(new(saved.Grid, saved.Delay, saved.LoadTaps), [.. saved.A, .. saved.B, .. saved.Slopes, saved.Offset, .. saved.LoadWeights]);
        Require(model.IsStable && model.Theta.Concat(saved.Grid).All(double.IsFinite), "its filter must be stable and its numbers finite");
        return model;
    }

    private sealed record Header(string? Kind = null, int Version = 0);

    private sealed record Contents(
        string Kind, int Version, bool FitForControl, string Reason, string Input, double[] Grid, int Delay, int[] LoadTaps,
        double[] A, double[] B, double[] Slopes, double Offset, double[] LoadWeights);
}
