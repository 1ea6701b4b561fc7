using System.Collections.Concurrent;
using Edge.Control.Laws;
using Edge.Estimators.Hammerstein;

namespace Edge.Control.Aeration.Hammerstein;

/// <summary>The model that a loop is configured with, and its Popov margin. Loops share it, so nothing may change it.</summary>
internal sealed record Commissioning(HammersteinModel Model, double Margin)
{
    /// <summary>mg/L. A grid that runs past this was not fitted to a DO.</summary>
    private const double HighestOxygen = 12;

    private static readonly ConcurrentDictionary<(string Text, PopovTest Test), Commissioning> Checked = new();

    /// <exception cref="LawDesignException">The model must not be used for control, or not with this tuning.</exception>
    public static Commissioning Of(string text, PopovTest test) => Checked.GetOrAdd((text, test), key => Check(key.Text, key.Test));

    private static Commissioning Check(string text, PopovTest test)
    {
        HammersteinFile file;
        try
        {
            file = HammersteinFile.Parse(text);
        }
        catch (InvalidDataException error)
        {
            throw new LawDesignException("Model", error.Message);
        }

        if (!file.FitForControl)
        {
            var reason = file.Model.Gain < 0 ? file.Reason : "It says that more oxygen gives more ammonium.";
            throw new LawDesignException("Model", $"is not fit for control. {reason} Remove the key, or identify a model from a step test.");
        }

        if (file.Model.Structure.Grid[^1] > HighestOxygen)
        {
            throw new LawDesignException("Model", $"was fitted to '{file.Input}', which reaches {file.Model.Structure.Grid[^1]:G4} and so is no DO in mg/L. Identify it from the DO setpoint.");
        }

        var margin = test.Margin(file.Model);
        return margin > 0 ? new(file.Model, margin)
            : throw new LawDesignException("Model", $"fails the Popov stability test with this tuning (margin {margin:0.00}). Lower Tuning:Ki or Tuning:Kp.");
    }
}
