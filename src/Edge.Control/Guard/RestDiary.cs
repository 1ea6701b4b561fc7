using Edge.Control.Laws;
using Edge.Estimators.State;

namespace Edge.Control.Guard;

/// <summary>What the guard knows of air that goes on and off: how fast the outlet probe rises in the rests, and how much air the PLC gave.</summary>
internal sealed class RestDiary : IPersistent
{
    private static readonly TimeSpan PlcMemory = TimeSpan.FromDays(1);

    // Each sample's rise in mg N/L an hour, and whether it was one of a settled rest. Both are 0 at other times.
    private readonly Trace _rise = new();
    private readonly Trace _resting = new();
    private TimeSpan _restedFor;
    private double _previous = double.NaN;
    private double _plcShare = 0.75;

    // The first guess weighs as much as this.
    private TimeSpan _plcSeenFor = TimeSpan.FromHours(1);

    /// <summary>A rest counts from this age on: the oxygen must be used up, and the probe must have answered.</summary>
    public static TimeSpan Settles { get; } = TimeSpan.FromMinutes(10);

    /// <summary>The share of the time for which the PLC's own control gave air. Until that has been seen, it is a generous guess.</summary>
    public double PlcShare => _plcShare;

    /// <summary>The share of the latest hours that settled rests took.</summary>
    public double Share(int hours) => _resting.Last(hours).Mean;

    /// <summary>The mean rise during the rests of the latest hours, in mg N/L an hour. NaN with under an hour of rest to go by.</summary>
    public double Rise(int hours) => Rate(_rise.Last(hours), _resting.Last(hours), hours);

    /// <summary>The same a day earlier.</summary>
    public double EarlierRise(int hours) =>
        Rate(Stretch.Of(_rise.Hours.Slice(Trace.Day, hours)), Stretch.Of(_resting.Hours.Slice(Trace.Day, hours)), hours);

    /// <summary>The same on the usual day.</summary>
    public double UsualRise(int hours) => Rate(_rise.Usual(hours), _resting.Usual(hours), hours);

    /// <param name="outlet">The probe's reading, or NaN.</param>
    /// <param name="applied">Since the previous sample, or NaN.</param>
    /// <param name="isPlcs">Whether the PLC chose that.</param>
    /// <param name="elapsed">Since the previous sample.</param>
    /// <param name="period">The sample period.</param>
    public void Add(double outlet, double applied, bool isPlcs, TimeSpan elapsed, TimeSpan period)
    {
        var watched = Gap.Watched(elapsed, period);
        if (watched < elapsed)
        {
            (_previous, _restedFor) = (double.NaN, TimeSpan.Zero);
        }

        var settled = applied == 0 && _restedFor >= Settles;
        var rise = (outlet - _previous) / watched.TotalHours;
        var known = double.IsFinite(rise) && !double.IsNaN(applied);
        _rise.Add(!known ? double.NaN : settled ? rise : 0);
        _resting.Add(!known ? double.NaN : settled ? 1 : 0);
        _restedFor = applied == 0 ? _restedFor + watched : TimeSpan.Zero;
        _previous = outlet;
        if (isPlcs && !double.IsNaN(applied))
        {
            _plcSeenFor += _plcSeenFor < PlcMemory ? watched : TimeSpan.Zero;
            _plcShare += watched / _plcSeenFor * ((applied > 0 ? 1 : 0) - _plcShare);
        }
    }

    public void CloseHour(int calmHours)
    {
        _rise.CloseHour(calmHours);
        _resting.CloseHour(calmHours);
    }

    public void Forget(bool usualToo)
    {
        _rise.ForgetLatest();
        _resting.ForgetLatest();
        if (usualToo)
        {
            _rise.ForgetUsual();
            _resting.ForgetUsual();
        }
    }

    public void Persist(StateArchive archive)
    {
        archive.Value("plcShare", ref _plcShare);
        archive.Value("plcSeenFor", ref _plcSeenFor);
        archive.Value("restedFor", ref _restedFor);
        if (!archive.HasChanged("Inputs:AmmoniumOut"))
        {
            archive.Value("previous", ref _previous);
            archive.Part("rise", _rise);
            archive.Part("resting", _resting);
        }
    }

    private static double Rate(Stretch rise, Stretch resting, int hours) => resting.Mean * hours >= 1 ? rise.Mean / resting.Mean : double.NaN;
}
