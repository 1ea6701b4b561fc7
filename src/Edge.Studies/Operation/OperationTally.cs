using NodaTime;

namespace Edge.Studies.Operation;

/// <summary>What a loop did in a range of time: hour by hour, or more finely in a short range.</summary>
internal sealed class OperationTally
{
    public const string NotRunning = "Edge was not running.";

    private readonly SortedDictionary<long, Stretch> _steps = [];
    private readonly Dictionary<string, double> _whyNot = [];
    private readonly Gauges _gauges;
    private readonly Spread[] _spreads;
    private readonly int _outlets;
    private readonly long _width;
    private (long Index, Stretch? Stretch) _latest;

    public OperationTally(Gauges gauges, OutletLimits limits, DateTimeOffset from, DateTimeOffset to)
    {
        (From, To, _outlets, Limits) = (from, to, gauges.Channels, limits);
        _gauges = gauges;
        _spreads = [.. Enumerable.Range(0, gauges.Channels).Select(channel => new Spread(LimitsOf(channel).Peak))];
        _width = Math.Max(gauges.Loop.Options.SamplePeriod.Ticks, (to - from).TotalDays switch { > 3 => TimeSpan.TicksPerHour, > 0.25 => 5 * TimeSpan.TicksPerMinute, _ => 1 });
        Zone = DateTimeZoneProviders.Tzdb[gauges.Loop.Options.TimeZone ?? "UTC"];
    }

    public DateTimeOffset From { get; }

    public DateTimeOffset To { get; }

    public DateTimeZone Zone { get; }

    public OutletLimits Limits { get; }

    public double Hours => (To - From).TotalHours;

    /// <summary>In the order of <see cref="Gauges.Outlets"/>.</summary>
    public IReadOnlyList<OutletFigures> Outlets => field ??= [.. _gauges.Outlets.Select((_, i) => WithRaw(FiguresOf(i), FiguresOf(_gauges.RawChannel(i))))];

    public Stretch Whole => field ??= Stretch.Of(_steps.Values, _outlets);

    /// <summary>The share of the range in which Edge controlled.</summary>
    public double Controlled => Math.Min(1, Whole.Controlled.Sum / Hours);

    public IReadOnlyList<(DateTime Start, Stretch Stretch)> Steps => field ??= [.. _steps.Select(step => (new DateTime(step.Key * _width, DateTimeKind.Utc), step.Value))];

    /// <summary>By the plant's calendar. A day needs records of half its hours.</summary>
    public IReadOnlyList<(DateTime Noon, Stretch Stretch)> Days => field ??=
    [
        .. Steps.GroupBy(step => Instant.FromDateTimeUtc(step.Start).InZone(Zone).Date, step => step.Stretch)
            .Select(day => (Zone.AtLeniently(day.Key + LocalTime.Noon).ToDateTimeUtc(), Stretch: Stretch.Of([.. day], _outlets))).Where(day => day.Stretch.Controlled.Weight >= 12),
    ];

    /// <summary>The hours without control for each reason, the longest first.</summary>
    public IEnumerable<(string Reason, double Hours)> WhyNot => _whyNot.Select(pair => (pair.Key, Hours: pair.Value))
        .Append((NotRunning, Hours - Whole.Controlled.Weight)).Where(reason => reason.Item2 > 1e-6 * Hours).OrderByDescending(reason => reason.Item2);

    public void Add(CycleReader cycle)
    {
        var index = cycle.Time.UtcTicks / _width;
        if (_latest.Stretch is null || _latest.Index != index)
        {
            _latest = (index, _steps.GetValueOrDefault(index) ?? (_steps[index] = new Stretch(_outlets)));
        }

        _latest.Stretch!.Add(cycle);
        if (cycle.WhyNot is { } reason)
        {
            _whyNot[reason] = _whyNot.GetValueOrDefault(reason) + cycle.Hours;
        }

        for (var i = 0; i < _spreads.Length; i++)
        {
            _spreads[i].Add(cycle.Outlets[i], cycle.Hours);
        }
    }

    private static OutletFigures WithRaw(OutletFigures corrected, OutletFigures raw) => corrected == raw ? corrected : corrected with { Raw = raw };

    /// <summary>The limits are those of the first outlet.</summary>
    private OutletLimits LimitsOf(int channel) => channel == 0 || channel == _gauges.RawChannel(0) ? Limits : new(null, null);

    private OutletFigures FiguresOf(int channel)
    {
        var (limits, spread) = (LimitsOf(channel), _spreads[channel]);
        var days = Days.Select(day => day.Stretch.Outlet(channel)).ToList();
        return new OutletFigures(
            Whole.Outlets[channel].Value,
            Whole.Discharged[channel].Value,
            days.DefaultIfEmpty(double.NaN).Max(),
            spread.Percentile(0.95),
            spread.Peak,
            limits.Daily is { } daily ? days.Count(day => day > daily) : null,
            limits.Peak is null ? null : spread.HoursAboveLimit);
    }
}
