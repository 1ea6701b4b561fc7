using Edge.Control.Aeration.Virtual;
using Edge.Control.Loops;
using Edge.Estimators.VirtualAmmonium;
using Edge.Historian.Exports;
using Edge.Studies.Reports;

namespace Edge.Studies.Replay;

/// <summary>How well a lane's virtual probe would have bridged outages of the real one in a record, beside the usual day.</summary>
internal sealed class BridgeScore
{
    private const string Method = "An outage begins every six hours after the first week, and the virtual probe has learned only from the rows before it.";

    private const string Caveat = "Where the plant's air followed its ammonium probe, the air gives the hidden reading away, and these figures flatter.";

    private static readonly int[] Lengths = [6, 24, 72];

    private readonly ControlLoop _loop;
    private readonly LaneSensor _sensor;
    private readonly List<AirRow> _rows = [];
    private readonly List<(DateTime Time, double Probe, double Value, double Low, double High)> _shown = [];
    private long _index;

    private BridgeScore(ControlLoop loop, LaneSensor sensor) => (_loop, _sensor) = (loop, sensor);

    /// <summary>For each length of outage that the record is long enough for. Read it once the replay has ended.</summary>
    public IReadOnlyList<OutageScore> Scores => field ??=
        [.. Lengths.Select(hours => OutageTrial.Score(_rows, TimeSpan.FromHours(hours))).Where(score => score.Points > 0)];

    private string Verdict => Scores.FirstOrDefault(score => score.Hours == 24) switch
    {
        null => $"The virtual probe cannot be judged: it needs {VirtualProbe.LearningDays} days with ammonium, air and flow to learn, and one more to be tried.",
        var day when day.Rmse < 0.9 * day.UsualDayRmse => "The virtual probe would have bridged a day without the ammonium probe better than the usual day.",
        var day when day.Rmse < 1.1 * day.UsualDayRmse => "The virtual probe would have bridged a day without the ammonium probe about as well as the usual day.",
        _ => "The virtual probe would have bridged a day without the ammonium probe worse than the usual day. Check the air and DO columns.",
    };

    /// <returns>Null for a loop that has no virtual probe.</returns>
    public static BridgeScore? For(ControlLoop loop) => loop.SoftSensor is LaneSensor sensor ? new BridgeScore(loop, sensor) : null;

    /// <summary>Takes down the cycle that has just run.</summary>
    public void Add(DateTimeOffset time)
    {
        if (_sensor.Ended == 0 || _sensor.Rows.Index == _index)
        {
            return;
        }

        var latest = _sensor.Rows.Latest;
        var row = latest with { Air = [.. latest.Air], Oxygen = [.. latest.Oxygen] };

        // Of a gap, only its effect on the time of day matters.
        var gap = _rows.Count == 0 ? 0 : _sensor.Rows.Index - _index - _sensor.Ended;
        gap = gap > 7 * AirRow.PerDay ? (7 * AirRow.PerDay) + (gap % AirRow.PerDay) : gap;
        _rows.AddRange(Enumerable.Repeat(row with { WaterFlow = double.NaN, Ammonium = double.NaN }, (int)gap));
        _rows.AddRange(Enumerable.Repeat(row, (int)_sensor.Ended));
        _index = _sensor.Rows.Index;
        var own = _loop.Result.Estimates.AsSpan(^_sensor.Estimates.Count);
        _shown.Add((time.UtcDateTime, row.Ammonium, own[0], own[1], own[2]));
    }

    public void Print(TextWriter text)
    {
        text.WriteLine(Verdict);
        foreach (var score in Scores)
        {
            text.WriteLine($"  {score.Hours} h without it: RMS error {score.Rmse:0.00} mg N/L, against {score.UsualDayRmse:0.00} for the usual day, "
                + $"over {Spell.Count(score.Outages, "outage")}. Its 90 % interval held {100 * score.Coverage:0} % of the readings.");
        }

        if (Scores.Count > 0)
        {
            text.WriteLine($"  {Caveat}");
        }
    }

    public void AddTo(ReportPage page)
    {
        page.Heading("How well the virtual probe would have bridged an outage").Paragraph(Verdict);
        if (Scores.Count == 0)
        {
            return;
        }

        var times = _shown.ConvertAll(row => row.Time);
        page.Paragraph($"{Method} The usual day is the probe's recent reading at each time of day, started from the last one. {Caveat}")
            .Table(
                ["Outage", "Outages", "Virtual probe's RMS error, mg N/L", "Usual day's", "Readings inside its 90 % interval"],
                Scores.Select(score => new[]
                {
                    $"{score.Hours} h", $"{score.Outages:N0}", $"{score.Rmse:0.00}", $"{score.UsualDayRmse:0.00}", $"{100 * score.Coverage:0} %",
                }))
            .Plot(Plot.OverTime("The virtual probe while the real one teaches it", "mg N/L", times)
                .Line("Recorded", _shown.ConvertAll(row => row.Probe))
                .Line("From the air", _shown.ConvertAll(row => row.Value), Stroke.Dashed)
                .Band("90 % interval", _shown.ConvertAll(row => row.Low), _shown.ConvertAll(row => row.High)));
    }
}
