using Edge.Control.Laws;
using Edge.Estimators.Hammerstein;
using Edge.Estimators.State;

namespace Edge.Control.Aeration.Hammerstein;

/// <summary>All that runs on the model's 15-minute rows: learning, fault detection, and the gate to the cascade's schedule.</summary>
internal sealed class Adaptation : IPersistent
{
    private readonly RowAverager _rows = new();
    private readonly Cascade _cascade;

    public Adaptation(AerationTuning tuning, InfluentLoad influent, HammersteinStructure structure, Commissioning? commissioned, PopovTest popov, Cascade cascade)
    {
        var start = commissioned?.Model ?? HammersteinModel.Guess(structure, 0);
        _cascade = cascade;
        Learner = new ModelLearner(start, warm: commissioned is not null, influent.HasLoad);
        Gate = new AdoptionGate(tuning, popov, influent.HasFlow, commissioned);
        Monitor = influent.HasFlow && tuning.FaultThreshold > 0 ? new FaultMonitor(start, tuning.FaultThreshold) : null;
        if (commissioned is not null)
        {
            cascade.Schedule.Adopt(commissioned.Model);
        }
    }

    public ModelLearner Learner { get; }

    public AdoptionGate Gate { get; }

    public FaultMonitor? Monitor { get; }

    public void Step(TimeSpan clock, Row sample, bool dithered, LawOutput output)
    {
        var ended = Math.Min(_rows.Close(clock, out var row), HammersteinStructure.StepsPerDay);
        for (var i = 0; i < ended; i++)
        {
            Take(row, dithered, output);
            row = new Row(double.NaN, double.NaN, double.NaN, double.NaN);
        }

        _rows.Add(sample);
    }

    public Curve Curve()
    {
        var model = Learner.Model;
        var grid = model.Structure.Grid;
        var control = double.IsNaN(Gate.Gain)
            ? "Control has no model yet and assumes a straight line."
            : $"Control uses model {Gate.Version}, with a gain of {Gate.Gain:0.00} and a Popov stability margin of {Gate.Margin:0.00} (stable above 0).";
        return new Curve(
            $"Ammonium removed, against a DO of {grid[HammersteinStructure.Anchor]:0.#} mg/L", "DO setpoint, mg/L", [.. grid],
            [
                new("Learned", "mg N/L", [.. grid.Select(oxygen => Learner.HasModel ? -model.Effect(oxygen) : double.NaN)]),
                new("Used by control", "mg N/L", [.. grid.Select(_cascade.Schedule.Removal)]),
            ],
            $"{control} {Gate.Explanation}");
    }

    public void Persist(StateArchive archive)
    {
        archive.Part("rows", _rows);
        archive.Part("learner", Learner);
        archive.Part("gate", Gate);
        archive.Part("monitor", Monitor);
    }

    private void Take(Row row, bool dithered, LawOutput output)
    {
        var usable = Learner.Learn(row, dithered);
        Monitor?.Update(usable, Learner.Predictor);
        if (!Learner.DayEnded)
        {
            return;
        }

        var before = Gate.Ruling;
        if (Gate.Judge(Learner.Model, Learner.Evidence(fault: Monitor?.Alarm is not null)))
        {
            _cascade.Adopt(Learner.Model);
            output.Note($"Control adopted model {Gate.Version}: gain {Gate.Gain:0.00} mg N/L for each mg/L of DO, Popov margin {Gate.Margin:0.00}.");
        }
        else if (Gate.Ruling != before)
        {
            output.Note(Gate.Explanation);
        }
    }
}
