using Edge.Estimators.Hammerstein;
using Edge.Historian.Exports;
using MathNet.Numerics.Statistics;

namespace Edge.Studies.Identification.Hammerstein;

/// <summary>Asks whether a record shows what the input does to the ammonium. A good fit does not prove it, and nor does the right sign.</summary>
internal static class CausalityCheck
{
    private const double FeedbackCorrelation = 0.3;
    private const double DailyCorrelation = 0.5;

    /// <summary>The share that the input must explain of what the load alone leaves unexplained.</summary>
    private const double LeastContribution = 0.25;

    /// <summary>The factor by which the gains of the record's two halves may differ.</summary>
    private const double Agreement = 3;

    public static Verdict Judge(Identified result, ModelColumns columns)
    {
        var grid = result.Model.Structure.Grid;
        var objection = Objection(result, columns);

        // A DO that was held nearly still gives no range to test over.
        var (low, high) = grid[^1] <= 6 && grid[^1] - grid[0] < 1.5 ? (1, 3) : (grid[0], grid[^1]);
        return Verdict.Judge(result.Unseen.Fit(result.Model), objection, Verdict.StepTestAdvice(columns.Input, low, high, TimeSpan.FromHours(4), days: 12));
    }

    private static string? Objection(Identified result, ModelColumns columns)
    {
        var (record, gain, input) = (result.Fitted.Record, result.Model.Gain, columns.Input);
        if (!result.InputChanges)
        {
            return $"{input} never changes, so the record cannot show its effect.";
        }

        if (!(gain < 0))
        {
            return $"The gain has the wrong sign: the model says that more {input} gives more ammonium. A record logged under feedback does that, " +
                "because the controller raises the air when the load raises the ammonium.";
        }

        if (record.Load is null && Correlate(record.Input, record.Output) is var correlation and > FeedbackCorrelation)
        {
            return $"{input} rises and falls with the ammonium (correlation {correlation:0.00}), as it does under feedback, " +
                "and with no --load the model cannot tell the controller from the plant.";
        }

        // A long enough delay turns any daily cycle upside down, and so gives the right sign for the wrong reason.
        if (record.Load is null && Correlate(record.Input, record.Input.Skip(HammersteinStructure.StepsPerDay)) is var daily and > DailyCorrelation)
        {
            return $"{input} repeats itself from day to day (correlation {daily:0.00}), and with no --load the model cannot tell it from the daily load.";
        }

        if (record.Load is not null && !(Contribution(result) >= LeastContribution))
        {
            return $"The load alone predicts the unseen rows about as well, so the record does not show the effect of {input}.";
        }

        int[] rows = [.. Enumerable.Range(0, record.Rows).Where(t => double.IsFinite(record.Output[t]))];
        var middle = rows.ElementAtOrDefault(rows.Length / 2);
        var shape = result.Method == FitMethod.Oe ? Nonlinearity.Linear : Nonlinearity.FixedGrid;
        double HalfGain(Range half) => BatchEstimator.Fit(record[half], result.Model.Structure, shape, iterations: 50).Gain;
        var (early, late) = (HalfGain(..middle), HalfGain(middle..));
        return early < 0 && late < 0 && early / late is >= 1 / Agreement and <= Agreement ? null
            : $"The two halves of the record disagree on the gain: {Spell.Number(early)} against {Spell.Number(late)}.";
    }

    private static double Correlate(IEnumerable<double> one, IEnumerable<double> other)
    {
        var pairs = one.Zip(other).Where(pair => double.IsFinite(pair.First + pair.Second)).ToList();
        return Correlation.Pearson(pairs.Select(pair => pair.First), pairs.Select(pair => pair.Second));
    }

    // Variances, not fits: a drift in the level says nothing about the input either way.
    private static double Contribution(Identified result)
    {
        static HammersteinRecord Still(HammersteinRecord record) => record with { Input = [.. record.Input.Select(_ => double.NaN)] };
        static double Unexplained(Trial trial, HammersteinModel model) => trial.Record.Output.Zip(trial.Simulate(model), (y, fitted) => y - fitted).Where(double.IsFinite).Variance();
        var (unseen, rival) = (result.Unseen, FitMethod.Oe.Fit(Still(result.Fitted.Record), result.Model.Structure));
        return 1 - (Unexplained(unseen, result.Model) / Unexplained(unseen with { Rows = unseen.Rows with { Record = Still(unseen.Rows.Record) } }, rival));
    }
}
