using Edge.Estimators.Hammerstein;

namespace Edge.Studies.Identification.Hammerstein;

/// <summary>Rows that a model is scored on. Those before <paramref name="First"/> only bring its state up to date.</summary>
internal sealed record Trial(ModelRows Rows, int First, int End)
{
    public DateTime[] Times => Rows.Times[First..End];

    public HammersteinRecord Record => Rows.Record[First..End];

    public double[] Simulate(HammersteinModel model) => model.Simulate(Rows.Record[..End])[First..];

    /// <summary>Per cent, in free run.</summary>
    public double Fit(HammersteinModel model) => Record.Fit(Simulate(model));
}

/// <summary>A model, with the rows that it was fitted to and the rows that it has not seen.</summary>
internal sealed record Identified(HammersteinModel Model, FitMethod Method, Trial Fitted, Trial Unseen)
{
    /// <summary>Without a change in the fitted rows, the model's gain, delay and curve are only where the fit happened to start.</summary>
    public bool InputChanges => Fitted.Record.Input.Where(double.IsFinite).Distinct().Skip(1).Any();

    /// <param name="rows">The record to fit.</param>
    /// <param name="validation">Null holds out the last third of the readings.</param>
    /// <param name="method">The estimator.</param>
    /// <param name="movableGrid">Whether PEM moves the grid points too.</param>
    /// <param name="delay">In steps; null searches for it.</param>
    /// <param name="progress">Told how far the search has come.</param>
    /// <param name="stop">Ends the work.</param>
    /// <exception cref="InvalidDataException">There are too few rows.</exception>
    public static Identified Fit(ModelRows rows, ModelRows? validation, FitMethod method, bool movableGrid, int? delay, Action<double> progress, CancellationToken stop)
    {
        var measured = Enumerable.Range(0, rows.Record.Rows).Where(t => double.IsFinite(rows.Record.Output[t])).ToList();
        var end = validation is null ? measured.ElementAtOrDefault(measured.Count * 2 / 3) : rows.Record.Rows;
        var fitted = new Trial(rows, 0, end);
        var unseen = validation is null ? new Trial(rows, end, rows.Record.Rows) : new Trial(validation, 0, validation.Record.Rows);
        var record = fitted.Record;
        const int Day = HammersteinStructure.StepsPerDay;
        if (record.MeasuredRows < Day || unseen.Record.MeasuredRows < Day / 2 || !record.Input.Any(double.IsFinite))
        {
            throw new InvalidDataException(
                $"Too few rows: {record.MeasuredRows} quarter hours with every column to fit, and {unseen.Record.MeasuredRows} to validate on. " +
                $"A model needs at least {Day} and {Day / 2}, and does best on ten days or more.");
        }

        var structure = StructureSearch.Find(record, method, delay, progress, stop);
        var model = movableGrid ? BatchEstimator.Fit(record, structure, Nonlinearity.MovableGrid) : method.Fit(record, structure);
        return new Identified(model, method, fitted, unseen);
    }
}
