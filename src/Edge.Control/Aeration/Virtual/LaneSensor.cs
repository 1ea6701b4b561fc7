using Edge.Control.Aeration.Planning;
using Edge.Control.Alarms;
using Edge.Control.Guard;
using Edge.Control.Laws;
using Edge.Control.Signals;
using Edge.Control.Supervision;
using Edge.Estimators.State;
using Edge.Estimators.VirtualAmmonium;

namespace Edge.Control.Aeration.Virtual;

/// <summary>A lane's virtual probe at work: it publishes its value, bears witness against the real probe, and stands in for it.</summary>
internal sealed class LaneSensor : ISoftSensor
{
    // In the model's usual errors. On the safe side the ammonium is low, and so is any error in it: a suspicion ends only at the nearer bound.
    private const double AccusesBelow = -2;
    private const double ClearsAbove = -0.9;

    private static readonly EstimateInfo[] Published =
    [
        new("VirtualAmmonium", "mg N/L", "Ammonium as the lane's air shows it, without the probe. It learns for a week first"),
        new("VirtualAmmoniumLow", "mg N/L", "Low end of its 90 % interval"),
        new("VirtualAmmoniumHigh", "mg N/L", "High end of its 90 % interval"),
    ];

    private static readonly TooGood Comparison = new(TooGood.OxygenEffect);

    private readonly Zone[] _zones;
    private readonly IReadOnlyList<LoopOutput> _outputs;
    private readonly UsualOxygen _usual;
    private readonly LoopInput _outlet;
    private readonly VirtualProbe _probe;
    private readonly ProbeHint _hint = new();
    private readonly AddedAir _added = new();
    private readonly IPersistent _learned;
    private bool _wasSuspect;
    private bool _stoodIn;

    // Unix seconds: when the real probe was last free of any doubt.
    private long _clearAt;

    private LaneSensor(LawSetup setup, IReadOnlyList<LoopInput> inputs, IReadOnlyList<LoopOutput> outputs)
    {
        (_zones, _outputs) = (Zone.All(setup), outputs);
        _usual = new UsualOxygen(_zones.Length);
        _outlet = inputs.First(input => input.Role == Role.AmmoniumOut);
        var (order, upToProbe) = OrderOfFlow(setup, _zones);
        Rows = new AirRows(inputs, [.. order.Select(zone => outputs[zone])], upToProbe, setup.SamplePeriod);
        _probe = new VirtualProbe(Rows.Meters);
        _learned = new Fields(PersistLearned);
    }

    public IReadOnlyList<EstimateInfo> Estimates => Published;

    public IEnumerable<Witness> Witnesses =>
    [
        new("air", Role.AmmoniumOut, "for a day it has read far less than the lane's air shows, unless an air meter reads high", Accuses)
        { NeedsUsualDay = true },
    ];

    public AirRows Rows { get; }

    /// <summary>For how many quarter hours the latest of <see cref="Rows"/> speaks, if the present sample has ended it; else 0.</summary>
    public long Ended { get; private set; }

    /// <returns>Null for a loop without the inputs.</returns>
    public static LaneSensor? For(LawSetup setup, IReadOnlyList<LoopInput> inputs, IReadOnlyList<LoopOutput> outputs) =>
        Absent(setup) is null ? new LaneSensor(setup, inputs, outputs) : null;

    public static AbsentEstimate? Absent(LawSetup setup)
    {
        bool Has(Role role) => setup.Inputs.Contains(role) || setup.ZoneInputs.Any(input => input.Role == role);
        Role[] needs = [.. new[] { Role.AirFlow, Role.WaterFlow }.Where(role => !Has(role))];
        return needs.Length == 0 ? null : new AbsentEstimate([.. Published.Select(estimate => estimate.Name)], needs);
    }

    public void Observe(in GuardCycle cycle, LoopGuard? guard)
    {
        FollowSuspicion(cycle.Time);
        Ended = Rows.Add(cycle.Clock, flows: guard is not { Found.IsStill: true });
        var (row, believed) = (Rows.Latest, Rows.IsBelieved);
        for (var left = Ended - 1; left >= 0; left--)
        {
            _probe.Step(Rows.Index - left, row, learn: believed);
            _hint.Hear(_probe);

            // A reading that is set aside for a cleaning is no outage.
            var isGone = _outlet.IsSuspect || (double.IsNaN(row.Ammonium) && _outlet.IsUnusable);
            if (isGone && _probe.IsTrained && guard is not null)
            {
                _added.Step(_probe.Estimate.Value, guard.Diary, Room(guard.Diary), cycle.InControl);
            }

            for (var i = 0; i < _zones.Length && !isGone && row.WaterFlow > 0; i++)
            {
                _usual.Learn(Rows.Index - left, i, _outputs[i].Base * _outputs[i].Factor);
            }
        }

        if (_outlet.Quality == Quality.Good)
        {
            _added.End();
        }
    }

    public double Raise(int output, double wanted)
    {
        if (output >= _zones.Length || double.IsNaN(_added.Value))
        {
            return wanted;
        }

        // Air in a swing zone costs denitrification, which no probe here sees.
        var zone = _zones[output];
        var added = zone.Swings && output > 0 ? 0 : _added.Value;
        return double.MaxNumber(wanted, Math.Min(_usual.After(Rows.Index, output) + added, zone.Max));
    }

    public void Publish(LawOutput output)
    {
        var own = output.Estimates.AsSpan(^Published.Length);
        (own[0], own[1], own[2]) = _probe.Estimate;
        var standsIn = !double.IsNaN(_added.Value) && (_stoodIn || !double.IsNaN(own[0]));
        if (standsIn != _stoodIn)
        {
            output.Note(standsIn ? "The virtual probe stands in for AmmoniumOut." : "The virtual probe no longer stands in: AmmoniumOut is back.");
            _stoodIn = standsIn;
        }
    }

    public void Report(AlarmBoard alarms) => alarms.ObserveIf(_outlet.IsSuspect ? null : _hint.Alarm);

    public void Persist(StateArchive archive)
    {
        var meters = from zone in _zones from role in new[] { Role.AirFlow, Role.Oxygen } select $"Inputs:{ZoneInput.NameOf(role, zone.Name)}";
        archive.Learned("learned", _learned, "the virtual probe", ["Inputs:AmmoniumOut", "Inputs:WaterFlow", "Zones", "Tuning:Tanks", .. meters]);
    }

    /// <summary>The air alone also departs when the sludge or the diffusers change, so the reading must be low for the usual day too.</summary>
    private bool? Accuses(Diary diary, bool standing)
    {
        var isLow = !(Comparison.ShareOfUsual(diary) > (standing ? 0.7 : 0.6));
        return Witness.Verdict(isLow && _probe.Departure < (standing ? ClearsAbove : AccusesBelow), _probe.Departure);
    }

    /// <summary>Without Tanks the zones are taken in the order of their names, and the main one last, with the probe.</summary>
    private static (int[] Order, int UpToProbe) OrderOfFlow(LawSetup setup, Zone[] zones)
    {
        if (!((AerationTuning)setup.Tuning).Plans)
        {
            return ([.. Enumerable.Range(1, zones.Length - 1), 0], zones.Length);
        }

        var design = new LaneDesign(setup, zones);
        static int[] Aerated(IEnumerable<int> tanks) => [.. tanks.Where(zone => zone >= 0).Distinct()];
        return (Aerated(design.ZoneOf), Aerated(design.ZoneOf.Take(design.Layout.Probe + 1)).Length);
    }

    private double Room(Diary diary)
    {
        var room = 0.0;
        for (var i = 0; i < _zones.Length; i++)
        {
            room = double.MaxNumber(room, _zones[i].Max - diary.Applied(i).UsualDay.Mean);
        }

        return room;
    }

    /// <summary>Unlearns what a probe may have taught once it is suspect, and forgives it when the laboratory speaks for it.</summary>
    private void FollowSuspicion(DateTimeOffset now)
    {
        if (_outlet.IsSuspect && !_wasSuspect)
        {
            _probe.TakeBack();
        }

        var doubted = _wasSuspect || _outlet.IsSuspect || _hint.Alarm is not null;
        if (doubted && !_outlet.IsSuspect && Suspicion.Acquittal(_outlet, _clearAt) is not null)
        {
            _probe.Acquit();
            _hint.End();
        }

        _clearAt = doubted ? _clearAt : now.ToUnixTimeSeconds();
        _wasSuspect = _outlet.IsSuspect;
    }

    private void PersistLearned(StateArchive archive)
    {
        archive.Part("rows", Rows);
        archive.Part("probe", _probe);
        archive.Part("hint", _hint);
        archive.Part("usual", _usual);
        archive.Part("added", _added);
        archive.Value("wasSuspect", ref _wasSuspect);
        archive.Value("stoodIn", ref _stoodIn);
        archive.Value("clearAt", ref _clearAt);
    }
}
