using Edge.Control.Aeration;
using Edge.Control.Laws;
using Edge.Control.Signals;
using Edge.Estimators.State;

namespace Edge.Control.Intermittent;

/// <summary>
/// How badly the tank needs air, as one number e: the logarithm of the ammonium over a level that places itself.
/// It also gives the DO to aerate at. docs/methods/intermittent.md has the equations.
/// </summary>
internal sealed class AirNeed(IntermittentTuning tuning) : IPersistent
{
    /// <summary>The air starts above this need, and stops below its negative.</summary>
    public const double Band = 0.35;

    private const double MostLevel = 1.5;

    // mg N/L that keep the logarithms finite, about a probe's noise.
    private const double AmmoniumFloor = 0.05;
    private const double NitrateFloor = 0.5;

    // A storm or a feed pump gives a few times the mean flow. More comes from a mean that began at a trickle.
    private const double MostWeight = 6;

    // The most that nitrate may take off the need, which raises the thresholds by 80 %. A lying probe can do no more.
    private const double MostForNitrate = 0.6;

    // Beyond this need the air is on, or off, for as long as the times allow. Moving L further would only wind it up.
    private const double Saturated = 1;

    private static readonly TimeSpan Settling = TimeSpan.FromDays(3);

    private readonly double[] _prices = Prices.Relative(tuning.Tariff);
    private double _level;
    private double _boost;
    private double _lateExcess;
    private TimeSpan _controlledFor;
    private double _meanFlow = double.NaN;
    private double _nitrate = double.NaN;
    private double _dailyNitrate = double.NaN;
    private double _recentNeed = double.NaN;

    // All of e but the ammonium's own term.
    private double _offset;

    /// <summary>e, as of the last <see cref="Weigh"/>.</summary>
    public double Value { get; private set; }

    /// <summary>Whether the ammonium of the last days has stayed above the target, though the air has hardly rested.</summary>
    public bool IsOutOfReach => _lateExcess > 0.25 && _boost > 1;

    /// <summary>The ammonium at which the need would be this much, mg N/L.</summary>
    public double AmmoniumAt(double need, double target) => Math.Max(0, (target * Math.Exp(need - _offset)) - AmmoniumFloor);

    /// <summary>Moves the two integrals. Call it only while the plant does as the law says.</summary>
    public void Learn(LawInput input, bool on, TimeSpan watched)
    {
        var settling = _controlledFor < Settling;
        _controlledFor += settling ? watched : TimeSpan.Zero;
        var weight = 1.0;
        if (input[Role.WaterFlow] is { IsMeasured: true } flow)
        {
            // The mean starts at the first flow, and not at a pump's rest.
            var started = flow.Value > 0 || _meanFlow > 0;
            _meanFlow = started ? Lag.Follow(_meanFlow, flow.Value, watched, TimeSpan.FromDays(settling ? 1 : 7)) : double.NaN;
            weight = started ? Math.Min(flow.Value / _meanFlow, MostWeight) : 0;
        }

        // dL/dt = 0.2·Q/⟨Q⟩·(S/Target − 1)
        var excess = (input[Role.AmmoniumOut].Value / Target(input)) - 1;
        var windsUp = Math.Abs(_recentNeed) > Saturated && _recentNeed * excess > 0;
        _level += windsUp ? 0 : (settling ? 0.8 : 0.2) * weight * excess * watched.TotalDays;
        _level = Math.Clamp(_level, -MostLevel, MostLevel);

        _lateExcess = Lag.Follow(_lateExcess, Math.Min(excess, 1), watched, TimeSpan.FromDays(1));

        // dB/dt = 2·(a − 0.75)
        _boost += 2 * ((on ? 1 : 0) - 0.75) * watched.TotalDays;
        _boost = Math.Clamp(_boost, -0.8, 1.2);
    }

    /// <summary>e = L + ln((S + 0.05)/Target) − 0.8·ln((⟨N⟩45min + 0.5)/(⟨N⟩1d + 0.5)) − ln(price now/price to come)</summary>
    public void Weigh(LawInput input, TimeSpan watched)
    {
        _offset = _level - Math.Log(Dearness(input.TimeOfDay));
        if (input[Role.NitrateOut] is { IsMeasured: true } nitrate)
        {
            _nitrate = Lag.Follow(_nitrate, nitrate.Value, watched, TimeSpan.FromMinutes(45));
            _dailyNitrate = Lag.Follow(_dailyNitrate, nitrate.Value, watched, TimeSpan.FromDays(1));
            _offset -= Math.Min(0.8 * Math.Log((_nitrate + NitrateFloor) / (_dailyNitrate + NitrateFloor)), MostForNitrate);
        }

        Value = _offset + Math.Log((input[Role.AmmoniumOut].Value + AmmoniumFloor) / Target(input));
        _recentNeed = Lag.Follow(_recentNeed, Value, watched, TimeSpan.FromMinutes(30));
    }

    /// <summary>ln DO = −0.2 + 0.8·⟨e⟩30min + max(B, 1.8·ln((2⟨N⟩1d + 1)/(⟨N⟩1d + 8)))</summary>
    public double Oxygen(LawInput input)
    {
        // Stronger aeration leaves longer rests. They are wanted when the air hardly stops, and when nitrate piles up.
        var forNitrate = input[Role.NitrateOut].IsMeasured
            ? 1.8 * Math.Log(((2 * _dailyNitrate) + 1) / (_dailyNitrate + 8))
            : double.NegativeInfinity;
        return Math.Exp(-0.2 + (0.8 * _recentNeed) + Math.Max(_boost, forNitrate));
    }

    public void Persist(StateArchive archive)
    {
        archive.Value("level", ref _level);
        archive.Value("boost", ref _boost);
        archive.Value("lateExcess", ref _lateExcess);
        archive.Value("controlledFor", ref _controlledFor);
        archive.Value("meanFlow", ref _meanFlow);
        archive.Value("nitrate", ref _nitrate);
        archive.Value("dailyNitrate", ref _dailyNitrate);
        archive.Value("recentNeed", ref _recentNeed);
    }

    // A Target tag may read 0.
    private static double Target(LawInput input) => Math.Max(input.Target, AmmoniumFloor);

    /// <summary>The price now, over the mean price of the next three hours.</summary>
    private double Dearness(TimeSpan timeOfDay)
    {
        double Price(int hoursAhead) => _prices[(timeOfDay.Hours + hoursAhead) % _prices.Length];
        var gone = timeOfDay.TotalHours - timeOfDay.Hours;
        return 3 * Price(0) / (((1 - gone) * Price(0)) + Price(1) + Price(2) + (gone * Price(3)));
    }
}
