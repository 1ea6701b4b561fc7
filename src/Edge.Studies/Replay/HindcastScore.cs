using Edge.Control.Loops;
using Edge.Historian.Exports;
using Edge.Studies.Reports;
using MathNet.Numerics.Statistics;

namespace Edge.Studies.Replay;

/// <summary>RMS errors in mg N/L, all on the same quarter hours. Its properties are JSON fields.</summary>
/// <param name="Hours">How long before each quarter hour the model last saw the probe.</param>
/// <param name="Points">How many quarter hours were scored.</param>
/// <param name="Rmse">Of the lane's model.</param>
/// <param name="PersistenceRmse">Of taking the probe to stay where it was.</param>
internal sealed record Hindcast(int Hours, int Points, double Rmse, double PersistenceRmse);

/// <summary>How well a lane's model would have predicted a record. The last third is scored, so that it has had time to learn.</summary>
internal sealed class HindcastScore
{
    private const string Caveat = "The model was given the DO, flow and inlet that followed, but not the outlet probe. It learns as it goes, and never from later rows.";

    private static readonly TimeSpan Quarter = TimeSpan.FromMinutes(15);
    private static readonly int[] Horizons = [1, 4];

    private readonly ControlLoop _loop;
    private readonly int _measured;
    private readonly int _capacity;
    private readonly int[] _foretold;
    private readonly List<Row> _rows = [];

    private HindcastScore(ControlLoop loop) =>
        (_loop, _measured, _capacity, _foretold) = (loop, IndexOf(loop, "QuarterMean"), IndexOf(loop, "Capacity"), Array.ConvertAll(Horizons, hours => IndexOf(loop, $"Hindcast{hours}h")));

    public IReadOnlyList<Hindcast> Scores => [.. Horizons.Select(Score)];

    public bool CanJudge => Scores.All(score => score.Points >= 96);

    public bool BeatsPersistence => CanJudge && Scores.All(score => score.Rmse < score.PersistenceRmse);

    public string Verdict =>
        !CanJudge ? "The lane's model cannot be judged: the record's last third has less than a day with ammonium, flow and DO."
        : BeatsPersistence ? "The lane's model predicts this plant better than persistence."
        : "The lane's model does not beat persistence here. Check the volumes, the flows and which tank has the probe.";

    /// <returns>Null for a loop that has no model of its lane.</returns>
    public static HindcastScore? For(ControlLoop loop) => IndexOf(loop, "QuarterMean") < 0 ? null : new HindcastScore(loop);

    /// <summary>Takes down the cycle that has just run. The estimates stand for a quarter hour, so one cycle in each is enough.</summary>
    public void Add(DateTimeOffset time)
    {
        var quarter = _rows.Count == 0 ? 0 : (long)((time.UtcDateTime - _rows[0].Time) / Quarter);
        if (_rows.Count == 0 || quarter > _rows[^1].Quarter)
        {
            var estimates = _loop.Result.Estimates;
            _rows.Add(new Row(quarter, time.UtcDateTime, estimates[_measured], estimates[_capacity], Array.ConvertAll(_foretold, index => estimates[index])));
        }
    }

    public void Print(TextWriter text)
    {
        text.WriteLine(Verdict);
        foreach (var score in Scores.Where(score => score.Points > 0))
        {
            text.WriteLine($"  {score.Hours} h ahead: RMS error {score.Rmse:0.00} mg N/L, against {score.PersistenceRmse:0.00} for persistence, over {Spell.Count(score.Points, "quarter hour")} of the last third.");
        }

        text.WriteLine($"  {Caveat}");
    }

    public void AddTo(ReportPage page)
    {
        var times = _rows.ConvertAll(row => row.Time);
        page.Heading("How well the lane's model would have predicted")
            .Paragraph($"{Verdict} {Caveat} Persistence takes the probe to stay where it was. The last third of the record is scored.")
            .Table(
                ["Ahead", "Quarter hours", "Model's RMS error, mg N/L", "Persistence's"],
                Scores.Where(score => score.Points > 0).Select(score => new[] { $"{score.Hours} h", $"{score.Points:N0}", $"{score.Rmse:0.00}", $"{score.PersistenceRmse:0.00}" }))
            .Plot(Plot.OverTime("Ammonium at the probe", "mg N/L", times)
                .Line("Recorded", _rows.ConvertAll(row => row.Measured))
                .Line($"Foretold {Horizons[^1]} h before", _rows.ConvertAll(row => row.Foretold[^1]), Stroke.Dashed))
            .Plot(Plot.OverTime("Nitrification capacity", _loop.Estimates[_capacity].Unit, times).Line("Estimated", _rows.ConvertAll(row => row.Capacity)));
    }

    private static int IndexOf(ControlLoop loop, string estimate) => loop.Estimates.ToList().FindIndex(info => info.Name == estimate);

    private Hindcast Score(int hours, int horizon)
    {
        var measured = _rows.ToDictionary(row => row.Quarter, row => row.Measured);
        var errors = _rows.Skip(_rows.Count * 2 / 3)
            .Select(row => (Model: row.Foretold[horizon] - row.Measured, Persistence: measured.GetValueOrDefault(row.Quarter - (4 * hours), double.NaN) - row.Measured))
            .Where(error => double.IsFinite(error.Model + error.Persistence)).ToList();
        return new Hindcast(hours, errors.Count, errors.Select(error => error.Model).RootMeanSquare(), errors.Select(error => error.Persistence).RootMeanSquare());
    }

    private sealed record Row(long Quarter, DateTime Time, double Measured, double Capacity, double[] Foretold);
}
