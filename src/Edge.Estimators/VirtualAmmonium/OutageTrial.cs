using Edge.Estimators.State;

namespace Edge.Estimators.VirtualAmmonium;

/// <summary>How outages of one length would have been bridged. Errors are RMS, in mg N/L, and NaN without a point. Its properties are JSON fields.</summary>
/// <param name="Points">The quarter hours that were scored, over all outages.</param>
/// <param name="UsualDayRmse">Of the simple rival: the reading that is usual at that time of day, started from the last reading.</param>
/// <param name="Coverage">The share of the hidden readings that lay inside the interval.</param>
internal sealed record OutageScore(double Hours, int Outages, int Points, double Rmse, double UsualDayRmse, double Coverage);

/// <summary>Hides the real probe from a copy of the virtual one every six hours of a record, and scores what the copy says.</summary>
internal static class OutageTrial
{
    private const int StartEvery = AirRow.PerDay / 4;

    /// <param name="rows">One for every quarter hour, gaps included.</param>
    public static OutageScore Score(IReadOnlyList<AirRow> rows, TimeSpan length)
    {
        var span = (int)(length.TotalHours / AirRow.Hours);
        var meters = rows.Count > 0 ? rows[0].Air.Length : 1;
        var probe = new VirtualProbe(meters);
        var rival = new Rival();
        var tally = new Tally();
        for (var start = 0; start + span <= rows.Count; start++)
        {
            if (probe.IsTrained && start % StartEvery == 0)
            {
                var copy = new VirtualProbe(meters);
                StateArchive.Restore(copy, StateArchive.Save(probe));
                tally.Begin();
                for (var i = start; i < start + span; i++)
                {
                    copy.Step(i, rows[i] with { Ammonium = double.NaN }, learn: false);
                    tally.Add(rows[i].Ammonium, copy, rival.At(i));
                }
            }

            probe.Step(start, rows[start], learn: true);
            rival.Learn(start, rows[start].Ammonium);
        }

        return tally.Score(length);
    }

    /// <summary>The usual day. It starts from the last reading, as the virtual probe does.</summary>
    private sealed class Rival
    {
        private const double NewestDay = 0.2;
        private const double FadeHours = 8;

        private readonly double[] _usual = new double[AirRow.PerDay];
        private readonly int[] _days = new int[AirRow.PerDay];
        private double _departure;
        private int _last;

        public double At(int row) => _days[row % AirRow.PerDay] == 0 ? double.NaN
            : Math.Max(0, _usual[row % AirRow.PerDay] + (_departure * Math.Exp((_last - row) * AirRow.Hours / FadeHours)));

        public void Learn(int row, double ammonium)
        {
            if (double.IsFinite(ammonium))
            {
                var slot = row % AirRow.PerDay;
                _usual[slot] += Math.Max(NewestDay, 1.0 / ++_days[slot]) * (ammonium - _usual[slot]);
                (_departure, _last) = (ammonium - _usual[slot], row);
            }
        }
    }

    private sealed class Tally
    {
        private int _outages;
        private int _points;
        private int _inside;
        private double _squares;
        private double _usualSquares;
        private bool _counted;

        public void Begin() => _counted = false;

        public void Add(double truth, VirtualProbe probe, double usual)
        {
            var (value, lower, upper) = probe.Estimate;
            if (double.IsNaN(truth + value + usual))
            {
                return;
            }

            _outages += _counted ? 0 : 1;
            _counted = true;
            _points++;
            _inside += Math.Max(truth, 0) >= lower && truth <= upper ? 1 : 0;
            _squares += (value - truth) * (value - truth);
            _usualSquares += (usual - truth) * (usual - truth);
        }

        public OutageScore Score(TimeSpan length) => new(
            length.TotalHours, _outages, _points, Math.Sqrt(_squares / _points), Math.Sqrt(_usualSquares / _points), (double)_inside / _points);
    }
}
