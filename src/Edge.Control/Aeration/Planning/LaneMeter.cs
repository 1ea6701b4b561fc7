using Edge.Control.Laws;
using Edge.Control.Signals;
using Edge.Estimators.Lane;
using Edge.Estimators.State;

namespace Edge.Control.Aeration.Planning;

/// <summary>Averages samples of any period into the lane's quarter hours, from what the plant really had.</summary>
internal sealed class LaneMeter : IPersistent
{
    private const int Feed = 0, Inlet = 1, Temperature = 2, Ammonium = 3, Driven = 4, Recycle = 5, Return = 6, FirstZone = 7;

    private static readonly TimeSpan Quarter = TimeSpan.FromDays(LaneRow.Days);

    private readonly LaneDesign _design;
    private readonly TimeSpan _offset;
    private readonly double[] _sums;
    private readonly double[] _counts;
    private readonly double[] _means;
    private long _row = -1;

    /// <summary>Each loop's quarter hours begin at a time of its own, so that a plant's lanes do not all plan in one cycle.</summary>
    public LaneMeter(LaneDesign design, LawSetup setup)
    {
        (_design, _offset) = (design, setup.SamplePeriod * Math.Floor(StableHash.Share(setup.Name) * (Quarter / setup.SamplePeriod)));
        (_sums, _counts) = (new double[FirstZone + design.Zones.Length], new double[FirstZone + design.Zones.Length]);
        _means = [.. _sums.Select(_ => double.NaN)];
    }

    /// <summary>Counts the quarter hours that have ended.</summary>
    public long Row => _row;

    /// <summary>Whether Edge set the plant's air for most of the latest one.</summary>
    public bool WasDriven => _means[Driven] > 0.5;

    /// <summary>A zone's DO in the latest quarter hour that told it, mg/L.</summary>
    public double Oxygen(int zone) => _means[FirstZone + zone];

    /// <param name="input">The sample.</param>
    /// <param name="shortOfAir">Whether the main zone's DO is far from its setpoint.</param>
    /// <returns>How many quarter hours have ended with this sample.</returns>
    public long Add(LawInput input, bool shortOfAir)
    {
        double Measured(Role role) => input[role].IsMeasured ? input[role].Value : double.NaN;
        Add(Feed, Measured(Role.WaterFlow));
        Add(Inlet, Measured(Role.AmmoniumIn));
        Add(Temperature, Measured(Role.Temperature));
        Add(Ammonium, input.Hold || input.Wash ? double.NaN : Measured(Role.AmmoniumOut));
        Add(Driven, input.Authority == Authority.Controlling && input.Followed && !input.Wash && !shortOfAir ? 1 : 0);
        Add(Recycle, input[Role.RecycleFlow].IsMeasured || _design.Recycle is null ? Measured(Role.RecycleFlow) : input.Applied[^1]);
        Add(Return, Measured(Role.ReturnFlow));
        for (var i = 0; i < _design.Zones.Length; i++)
        {
            // Where no tag tells a zone's setpoint, its own DO probe does. The main one speaks for all others that always have air.
            var probed = (i == 0 && shortOfAir) || double.IsNaN(input.Applied[i]);
            var shared = _design.Zones[i].Swings ? 0 : Measured(Role.Oxygen);
            Add(FirstZone + i, !probed ? input.Applied[i] : double.IsNaN(input.ZoneOxygen[i]) ? shared : input.ZoneOxygen[i]);
        }

        var row = (input.Clock + _offset).Ticks / Quarter.Ticks;
        var ended = _row < 0 ? 0 : Math.Max(0, row - _row);
        _row = row;
        for (var i = 0; i < _means.Length && ended > 0; i++)
        {
            // Pumps and setpoints are taken to stay where they were last seen.
            _means[i] = _counts[i] > 0 || i < Recycle ? _sums[i] / _counts[i] : _means[i];
            (_sums[i], _counts[i]) = (0, 0);
        }

        return ended;
    }

    /// <param name="meanFeed">m³/d; it stands in for a return flow that nothing tells.</param>
    public LaneRow Means(double meanFeed)
    {
        static double PerDay(double measured, double? stated, double otherwise) =>
            !double.IsNaN(measured) ? Math.Max(0, measured) * LaneDesign.HoursADay : (stated * LaneDesign.HoursADay) ?? otherwise;
        var flows = new LaneFlows(PerDay(_means[Feed], null, double.NaN), PerDay(_means[Recycle], _design.Tuning.RecycleFlow, 0), PerDay(_means[Return], _design.Tuning.ReturnFlow, meanFeed));
        return new LaneRow(flows, Math.Max(0, _means[Inlet]), _means[Temperature], Math.Max(0, _means[Ammonium]));
    }

    /// <returns>False while the DO of some zone has never been told.</returns>
    public bool TryOxygenByTank(Span<double> oxygen)
    {
        for (var i = 0; i < oxygen.Length; i++)
        {
            oxygen[i] = _design.ZoneOf[i] < 0 ? 0 : Math.Max(0, Oxygen(_design.ZoneOf[i]));
        }

        return !oxygen.Contains(double.NaN);
    }

    public void Persist(StateArchive archive)
    {
        archive.Values("sums", _sums);
        archive.Values("counts", _counts);
        archive.Values("means", _means);
        archive.Value("row", ref _row);
    }

    private void Add(int column, double value)
    {
        if (!double.IsNaN(value))
        {
            (_sums[column], _counts[column]) = (_sums[column] + value, _counts[column] + 1);
        }
    }
}
