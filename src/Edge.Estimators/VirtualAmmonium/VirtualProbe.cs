using Edge.Estimators.Forecast;
using Edge.Estimators.State;

namespace Edge.Estimators.VirtualAmmonium;

/// <summary>What the air says against the real probe.</summary>
internal enum ProbeDoubt
{
    None,
    Low,
    High,

    /// <summary>It has hardly moved in eight hours in which the air says that the ammonium did.</summary>
    Flat,
}

/// <summary>
/// Tells a lane's ammonium from its air, by a multi-input Hammerstein model with fixed poles that the real probe teaches.
/// It bridges an outage of that probe, and bears witness against one that lies. docs/methods/virtual-probe.md has the equations.
/// </summary>
internal sealed class VirtualProbe : IPersistent
{
    /// <summary>It says nothing until it has learned for so many days.</summary>
    public const int LearningDays = 7;

    /// <summary>z = √(ammonium + Offset), in which the errors are of one size at every level.</summary>
    private const double Offset = 0.25;

    /// <summary>The normal quantile of a 90 % interval.</summary>
    private const double Quantile = 1.65;

    private const double ResidualHours = 8;

    /// <summary>The estimate outlasts a gap in the air or the flow by so many rows.</summary>
    private const int BridgedRows = 4;

    private readonly Breathing _breathing;
    private readonly Lesson _now;

    // As each of the last four days of learning ended, newest first. A fault has not yet reached the oldest.
    private readonly Lesson[] _saved;
    private readonly Testimony _testimony = new();
    private long _index;
    private long _breathedAt = -1;
    private long _taughtAt = -1;
    private double _residual;
    private bool _trained;

    // In rows learned.
    private long _silentUntil;

    /// <param name="meters">The length of <see cref="AirRow.Air"/>.</param>
    public VirtualProbe(int meters)
    {
        _breathing = new Breathing(meters);
        _now = new Lesson(_breathing.Regressors.Length);
        _saved = [.. Enumerable.Range(0, 4).Select(_ => new Lesson(_breathing.Regressors.Length))];
    }

    /// <summary>Whether it has learned for a week.</summary>
    public bool IsTrained => _trained;

    /// <summary>
    /// mg N/L. While the real probe teaches, this is what the air alone says, so that the two can be compared.
    /// Once the probe is gone it starts from the last reading, and its interval widens from nothing.
    /// </summary>
    public Prediction Estimate
    {
        get
        {
            if (!_trained || _index - _breathedAt > BridgedRows)
            {
                return Prediction.None;
            }

            // ẑ = θᵀφ + r·exp(−h/8) ± 1.65·σ·√(1 − exp(−h/4))
            var hours = (_index - _taughtAt) * AirRow.Hours;
            var kept = _taughtAt >= 0 && hours > 0 ? Math.Exp(-hours / ResidualHours) : 0;
            var root = _now.Predict(_breathing.Regressors) + (kept * _residual);
            var half = Quantile * _now.Spread * Math.Sqrt(1 - (kept * kept));
            return new Prediction(Ammonium(root), Ammonium(root - half), Ammonium(root + half));
        }
    }

    /// <summary>
    /// How far the real probe has read above (+) or below (−) the air over about a day, in the model's usual errors:
    /// e through a 24-hour lag, over s. NaN in the first week, and while either is unknown.
    /// </summary>
    public double Departure => CanJudge ? _testimony.Lagged / Math.Max(Oldest.WitnessSpread, 0.1) : double.NaN;

    /// <summary>Enough to ask for a sample, and too little to take the real probe out of control.</summary>
    public ProbeDoubt Doubt =>
        CanJudge && _testimony.IsFlat ? ProbeDoubt.Flat
        : Departure < -0.9 ? ProbeDoubt.Low
        : Departure > 1.4 ? ProbeDoubt.High
        : ProbeDoubt.None;

    private Lesson Oldest => _saved[^1];

    private bool CanJudge => _trained && _index - _testimony.HeardAt <= BridgedRows;

    /// <param name="index">Counts quarter hours, and may skip some.</param>
    /// <param name="row">Its ammonium is always compared with the model.</param>
    /// <param name="learn">Whether that ammonium is believed. Only then does it teach, or anchor the estimate.</param>
    public void Step(long index, in AirRow row, bool learn)
    {
        _index = index;
        if (!_breathing.Step(index, row))
        {
            return;
        }

        _breathedAt = index;
        if (!double.IsFinite(row.Ammonium))
        {
            return;
        }

        var regressors = _breathing.Regressors;
        var root = Math.Sqrt(Math.Max(row.Ammonium, 0) + Offset);
        var witness = Math.Max(Oldest.Predict(regressors), Math.Sqrt(Offset));
        if (Oldest.Rows > 0 && _now.Rows >= _silentUntil)
        {
            _testimony.Hear(index, root - witness, row.Ammonium, Ammonium(witness));
        }

        if (learn)
        {
            Learn(regressors, root, witness);
        }
    }

    /// <summary>Unlearns the last three to four days, in which a probe that is now suspect may already have lied.</summary>
    public void TakeBack()
    {
        _now.CopyFrom(Oldest);
        foreach (var lesson in _saved)
        {
            lesson.CopyFrom(Oldest);
        }

        _taughtAt = -1;
        _silentUntil = 0;
    }

    /// <summary>
    /// Drops what stands against the real probe, once that has been mended or proved right.
    /// It may be the plant that has changed, so no more is said until the oldest lesson knows of that.
    /// </summary>
    public void Acquit()
    {
        _testimony.Clear();
        _silentUntil = _now.Rows + ((_saved.Length + 1) * AirRow.PerDay);
    }

    public void Persist(StateArchive archive)
    {
        archive.Part("breathing", _breathing);
        archive.Part("now", _now);
        for (var i = 0; i < _saved.Length; i++)
        {
            archive.Part($"saved{i}", _saved[i]);
        }

        archive.Part("testimony", _testimony);
        archive.Value("index", ref _index);
        archive.Value("breathedAt", ref _breathedAt);
        archive.Value("taughtAt", ref _taughtAt);
        archive.Value("residual", ref _residual);
        archive.Value("trained", ref _trained);
        archive.Value("silentUntil", ref _silentUntil);
    }

    private static double Ammonium(double root) => Math.Max(Math.Pow(Math.Max(root, 0), 2) - Offset, 0);

    private void Learn(ReadOnlySpan<double> regressors, double root, double witness)
    {
        if (Oldest.Rows > 0)
        {
            _now.Score(root - _saved[1].Predict(regressors), root - witness);
        }

        _now.Learn(regressors, root);
        _residual = root - _now.Predict(regressors);
        _taughtAt = _index;
        _trained |= _now.Rows >= LearningDays * AirRow.PerDay;
        if (_now.Rows % AirRow.PerDay == 0)
        {
            // The first day's lesson stands for the days before it.
            var first = Oldest.Rows == 0;
            for (var i = _saved.Length - 1; i >= 0; i--)
            {
                _saved[i].CopyFrom(first || i == 0 ? _now : _saved[i - 1]);
            }
        }
    }
}
