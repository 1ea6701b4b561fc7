using Edge.Control.Alarms;
using Edge.Control.Laws;
using Edge.Control.Signals;
using Edge.Estimators.State;

namespace Edge.Control.Probes;

/// <summary>What a cycle tells the watch on each probe.</summary>
/// <param name="Time">The cycle's stamp.</param>
/// <param name="Elapsed">Since the previous cycle.</param>
/// <param name="Hold">A probe is being cleaned.</param>
/// <param name="Wash">The filter is being washed.</param>
/// <param name="Controlling">Edge's setpoint stands.</param>
/// <param name="Target">mg N/L.</param>
internal readonly record struct ProbeCycle(DateTimeOffset Time, TimeSpan Elapsed, bool Hold, bool Wash, bool Controlling, double Target);

/// <summary>Keeps one concentration probe honest: its samples, its estimated error, the correction and the alarms. Numbers are in the input's unit.</summary>
internal sealed class ProbeWatch : IPersistent
{
    private static readonly TimeSpan Unsampled = TimeSpan.FromDays(14);

    private readonly LoopInput _input;
    private readonly TimeSpan _period;
    private readonly SampleBook _book = new();
    private readonly StepWatch _steps = new();
    private readonly Corrector _corrector;
    private readonly WorkingPoint _point;
    private readonly NightFloor? _floor;

    // Only with a Lab section, since it is the one large part.
    private readonly ReadingHistory? _history;
    private (AlarmKind? High, AlarmKind? Low, AlarmKind? Unsampled) _alarms;
    private DateTimeOffset _now;
    private bool _held;
    private bool _waits;

    private long _bin;
    private double _sum;
    private int _count;
    private bool _drifted;

    public ProbeWatch(LoopInput input, double usualTolerance, TimeSpan period)
    {
        (_input, _period, Options) = (input, period, input.Options.Lab ?? new LabOptions());
        Tolerance = Options.Tolerance ?? (usualTolerance / input.Factor);
        (_corrector, _point, Fit) = (new Corrector(Tolerance, Options.MaxCorrection), new WorkingPoint(Tolerance), new DriftFit([], Tolerance, double.NaN, 0));
        _history = input.Options.Lab is null ? null : new ReadingHistory(period);
        _floor = input.Role == Role.AmmoniumOut ? new NightFloor() : null;
    }

    /// <summary>How far ahead of Edge's clock another may run.</summary>
    public static TimeSpan ClockSlack { get; } = TimeSpan.FromMinutes(5);

    public LabOptions Options { get; }

    public double Tolerance { get; }

    public IReadOnlyList<Sample> Lines => _book.Lines;

    public DriftFit Fit { get; private set; }

    /// <summary>What was added to the last usable reading.</summary>
    public double Correction { get; private set; }

    public bool HasDrifted => _drifted;

    /// <summary>Null when one is wanted now.</summary>
    public DateTimeOffset? NextSample => Fit.IsInDoubt ? null : Fit.LastSample + Options.Every;

    public bool IsPossible(double result) => result >= 0 && result <= _input.Max;

    /// <summary>Call once a cycle, after the input's checks.</summary>
    public void Update(in ProbeCycle cycle, LabPost post)
    {
        (_now, _held, var day) = (cycle.Time, cycle.Hold || cycle.Wash, Sample.DayOf(cycle.Time));
        var changed = Remember(cycle, day) ? new List<Sample>() : null;
        if (changed is not null)
        {
            Put(new Sample(Sample.ToSecond(_now), Verdict.Step), changed);
        }

        for (var i = 0; i < post.Taken.Count; i++)
        {
            if (post.Taken[i].Role == _input.Role)
            {
                post.HasNews |= !_book.IsRepeated(post.Taken[i]);
                Take(post.Taken[i] with { Time = Sample.ToSecond(post.Taken[i].Time) }, changed ??= [], post.Notes);
            }
        }

        if (_waits)
        {
            CompareWaiting(changed ??= []);
        }

        if (changed is { Count: > 0 })
        {
            Refit(changed, post.Notes);
        }

        if (!_drifted && Fit.IsConfirmed && Fit.Filter.Predict(day) is var now)
        {
            _drifted = now.Offset * Fit.Filter.Offset > 0 && Math.Abs(now.Offset) > Math.Max(Tolerance, 2 * now.OffsetDeviation);
        }

        if (_input.Quality == Quality.Good && Options.MaxCorrection > 0)
        {
            var target = _input.Use == InputUse.Feedback && cycle.Target > 0 ? cycle.Target / _input.Factor : double.PositiveInfinity;
            Correction = _corrector.Next(_input.Value, Gap.Watched(cycle.Elapsed, _period), Fit, day, target);
        }
    }

    public void Report(AlarmBoard alarms)
    {
        var sampled = _now - Fit.LastSample < Unsampled;
        if (_drifted)
        {
            alarms.Observe(Fit.Filter.Offset > 0 ? _alarms.High ??= Drift("high") : _alarms.Low ??= Drift("low"));
        }

        if (!sampled && _corrector.IsActive && Fit.LastSample is not null)
        {
            alarms.Observe(_alarms.Unsampled ??= ProbeAlarms.Unsampled($"{_input.Role}"));
        }

        if (!sampled && _floor is { StaysHigh: true } or { RestsAtZero: true })
        {
            alarms.Observe(_floor.StaysHigh ? ProbeAlarms.FloorMissed : ProbeAlarms.FloorAtZero);
        }
    }

    public void Persist(StateArchive archive)
    {
        var (usual, scatter, correction) = (Fit.Usual, Fit.Scatter, Correction);
        archive.Value("bin", ref _bin);
        archive.Value("sum", ref _sum);
        archive.Value("count", ref _count);
        archive.Value("usual", ref usual);
        archive.Value("scatter", ref scatter);
        archive.Value("correction", ref correction);
        archive.Value("drifted", ref _drifted);
        archive.Part("book", _book);
        archive.Part("point", _point);
        archive.Part("steps", _steps);
        archive.Part("corrector", _corrector);
        archive.Part("floor", _floor);
        archive.Part("history", _history);
        if (archive.IsRestoring)
        {
            Correction = Math.Clamp(correction, 0 - Options.MaxCorrection, Options.MaxCorrection);
            FitBook(usual, scatter);
        }
    }

    private AlarmKind Drift(string side) =>
        ProbeAlarms.Drift($"{_input.Role}", side, $"{Tolerance:G3} {_input.Unit}", Options.MaxCorrection > 0 ? $"{Options.MaxCorrection:G3} {_input.Unit}" : null);

    /// <returns>Whether the readings show a recalibration.</returns>
    private bool Remember(in ProbeCycle cycle, double day)
    {
        var stepped = false;
        if (ReadingHistory.BinOf(_now) != _bin)
        {
            stepped = _count > 0 && CloseBin(_sum / _count, day, cycle.Controlling);
            (_bin, _sum, _count) = (ReadingHistory.BinOf(_now), 0, 0);
        }

        if (_input.Quality == Quality.Good && !_held)
        {
            (_sum, _count) = (_sum + _input.Value, _count + 1);
        }
        else if (cycle.Wash)
        {
            _steps.Wash(day);
        }

        _history?.Add(_now, _sum / _count, _held);
        return stepped;
    }

    private bool CloseBin(double mean, double day, bool controlling)
    {
        var days = _count * _period.TotalDays;
        _point.Add(mean, Correction, days);
        _floor?.Add(mean * _input.Factor, days, controlling);
        var error = Fit.IsConfirmed ? Fit.Filter.Predict(day).Offset : 0;
        return _steps.Add(day, mean, Math.Abs(error) > 0.75 * Tolerance ? error : 0);
    }

    private void Take(LabEntry entry, List<Sample> changed, List<string> notes)
    {
        var (known, future) = (_book.Find(entry.Time, recalibration: false), entry.Time - _now > ClockSlack);
        switch (entry.Action)
        {
            case LabAction.Typed:
                foreach (var result in _book.Typed(entry, _now))
                {
                    Take(result, changed, notes);
                }

                break;
            case LabAction.Withdraw when Lines.Where(line => line.Time == entry.Time).ToList() is { Count: > 0 } lines:
                lines.ForEach(line => Put(line with { IsWithdrawn = true }, changed));
                break;
            case LabAction.Withdraw:
                notes.Add($"{_input.Role} has no sample of {entry.Time.UtcDateTime:u} to withdraw.");
                break;
            case LabAction.Recalibrated:
                Put(new Sample(future ? Sample.ToSecond(_now) : entry.Time, Verdict.Recalibrated), changed);
                break;
            default:
                var sample = Sample.After(known, entry) with { Verdict = Verdict.Waiting };
                Put(future ? sample with { Verdict = Verdict.Future } : !IsPossible(sample.Value) ? sample with { Verdict = Verdict.Impossible } : Compare(sample, entry.Shown), changed);
                break;
        }
    }

    private Sample Compare(Sample sample, Shown journal)
    {
        if (_now - sample.Time < Options.Lag)
        {
            return sample;
        }

        if (!double.IsNaN(sample.Reading))
        {
            return sample with { Verdict = Verdict.Used };
        }

        var shown = (_history?.At(sample.Time, Options.Lag) ?? Shown.Nothing).Or(journal).Or(Present(sample.Time + Options.Lag));
        return shown.Held ? sample with { Verdict = Verdict.Held }
            : double.IsNaN(shown.Value) ? sample with { Verdict = Verdict.NoReading }
            : sample with { Verdict = Verdict.Used, Reading = shown.Value, LastChance = _steps.LastChance };
    }

    /// <summary>For a bottle whose time has only just come, such as one from a clock that runs ahead. The journal could not know of it.</summary>
    private Shown Present(DateTimeOffset time) => _now - time > (_period > ReadingHistory.Bin ? _period : ReadingHistory.Bin) ? Shown.Nothing : _held ? Shown.InHold : new Shown(_sum / _count);

    private void CompareWaiting(List<Sample> changed)
    {
        foreach (var sample in Lines.Where(line => line.Verdict == Verdict.Waiting).ToList())
        {
            Put(Compare(sample, Shown.Nothing), changed);
        }
    }

    private void Put(Sample line, List<Sample> changed)
    {
        if (_book.Find(line.Time, line.IsRecalibration) != line)
        {
            _book.Put(line);
            changed.Add(line);
        }
    }

    private void Refit(List<Sample> changed, List<string> notes)
    {
        _book.Trim();
        FitBook(_point.Level, _point.Scatter);

        // The alarm stands until the estimate is well inside the tolerance.
        _drifted &= Fit.IsConfirmed && Math.Abs(Fit.Filter.Predict(Sample.DayOf(_now)).Offset) > 0.6 * Tolerance;
        if (!Fit.IsConfirmed && changed.Exists(line => line is { IsRecalibration: true, IsWithdrawn: false }))
        {
            _corrector.Drop();
            Correction = 0;
        }

        foreach (var line in changed)
        {
            var at = Lines.ToList().IndexOf(line);
            var reading = double.IsNaN(line.Reading) ? "" : $", where the probe read {line.Reading:G3}";
            var what = line.IsRecalibration ? "" : $", sample of {Sample.Spell(line.Value, line.Qualifier)} {_input.Unit}{reading}";
            notes.Add($"{_input.Role} at {line.Time.UtcDateTime:u}{what}. {(at < 0 ? "A later entry has taken its place." : Sample.Explain(Fit.Verdicts[at]))}");
        }
    }

    private void FitBook(double usual, double scatter)
    {
        Fit = new DriftFit(Lines, Tolerance, usual, scatter);
        _waits = Lines.Any(line => line.Verdict == Verdict.Waiting);
    }
}
