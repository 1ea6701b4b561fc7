using Edge.Control.Laws;
using Edge.Control.Signals;
using Edge.Control.Supervision;
using Edge.Estimators.State;

namespace Edge.Control.Guard;

/// <summary>All that the guard knows of the plant: each input and each applied setpoint by the hour, in internal units.</summary>
internal sealed class Diary : IPersistent
{
    /// <summary>Until the PLC has been on its own for this long, Applied may still be Edge's last setpoint.</summary>
    private static readonly TimeSpan PlcSettles = TimeSpan.FromMinutes(30);

    private static readonly Trace Absent = new();

    private readonly (LoopInput Input, Trace Trace)[] _inputs;
    private readonly LoopOutput[] _outputs;
    private readonly Trace[] _applied;
    private readonly double[] _plcLevels;
    private TimeSpan _plcFor;
    private long _hour = -1;
    private double _target = double.NaN;

    public Diary(IEnumerable<LoopInput> inputs, LoopOutput[] outputs)
    {
        _inputs = [.. inputs.Where(input => IsWorthKeeping(input.Role)).Select(input => (input, new Trace(geometric: input.Use == InputUse.Feedback)))];
        _outputs = outputs;
        _applied = [.. outputs.Select(_ => new Trace())];
        _plcLevels = [.. outputs.Select(_ => double.NaN)];
        Rests = outputs is [{ Kind.Rests: true }] ? new RestDiary() : null;
    }

    /// <summary>mg N/L.</summary>
    public double Target => _target;

    /// <summary>By the law's clock.</summary>
    public TimeSpan Age => TimeSpan.FromHours(_hour);

    /// <summary>Null unless the air goes on and off.</summary>
    public RestDiary? Rests { get; }

    /// <summary>By the role that a law sees. A probe's readings are here even while it is suspect; one that the loop lacks is all NaN.</summary>
    public Trace this[Role role]
    {
        get
        {
            foreach (var (input, trace) in _inputs)
            {
                if (InputSet.SeenAs(input.Role) == role)
                {
                    return trace;
                }
            }

            return Absent;
        }
    }

    /// <summary>The setpoint that the PLC really used, whoever chose it.</summary>
    public Trace Applied(int output) => _applied[output];

    /// <summary>What it was when the PLC last really controlled; NaN if that has not been seen.</summary>
    public double PlcLevel(int output) => _plcLevels[output];

    /// <summary>Closes the hours that have ended. Call it before <see cref="Add"/>.</summary>
    /// <returns>Whether there was one.</returns>
    public bool CloseHours(TimeSpan clock, int calmHours)
    {
        var hour = (long)clock.TotalHours;
        var ended = _hour < 0 ? 0 : hour - _hour;
        _hour = hour;

        // After a long stop only the time of day matters. Hours that nobody saw let nothing out of quarantine.
        ended = ended > Trace.Quarantine ? Trace.Quarantine + (ended % Trace.Day) : ended;
        for (var i = 0; i < ended; i++)
        {
            var calm = i == 0 ? calmHours : 0;
            foreach (var (_, trace) in _inputs)
            {
                trace.CloseHour(calm);
            }

            foreach (var trace in _applied)
            {
                trace.CloseHour(calm);
            }

            Rests?.CloseHour(calm);
        }

        return ended > 0;
    }

    public void Add(in GuardCycle cycle, TimeSpan period)
    {
        _target = cycle.Target;
        foreach (var (input, trace) in _inputs)
        {
            // nitrate = NOx − nitrite, as a law has it.
            var nitrite = input.Role == Role.NOxOut ? Seen(Role.NitriteOut) : double.NaN;
            trace.Add(double.IsNaN(nitrite) ? input.Seen : Math.Max(0, input.Seen - nitrite));
        }

        _plcFor = cycle.InControl ? TimeSpan.Zero : _plcFor + Gap.Watched(cycle.Elapsed, period);
        var isFirstStart = !cycle.InControl && cycle.Clock <= cycle.Elapsed + PlcSettles;
        for (var i = 0; i < _outputs.Length; i++)
        {
            var applied = cycle.Wash ? double.NaN : _outputs[i].Base * _outputs[i].Factor;
            _applied[i].Add(applied);
            var isPlcs = _plcFor >= PlcSettles || (isFirstStart && double.IsNaN(_plcLevels[i]));
            Rests?.Add(this[Role.AmmoniumOut].Now, applied, isPlcs, cycle.Elapsed, period);
            var isLevel = Rests is null ? !double.IsNaN(applied) : applied > 0;
            _plcLevels[i] = isPlcs && isLevel ? applied : _plcLevels[i];
        }
    }

    public void ForgetLatest()
    {
        foreach (var (_, trace) in _inputs)
        {
            trace.ForgetLatest();
        }
    }

    public void Persist(StateArchive archive)
    {
        archive.Value("hour", ref _hour);
        archive.Value("target", ref _target);
        archive.Value("plcFor", ref _plcFor);
        archive.Part("rests", Rests);
        foreach (var (input, trace) in _inputs)
        {
            archive.Part($"{input.Role}", archive.HasChanged($"Inputs:{input.Role}") ? null : trace);
        }

        for (var i = 0; i < _outputs.Length; i++)
        {
            if (!archive.HasChanged("Output", "Zones", "Recycle"))
            {
                archive.Part($"applied:{_outputs[i].Zone}", _applied[i]);
                archive.Value($"plcLevel:{_outputs[i].Zone}", ref _plcLevels[i]);
            }
        }
    }

    private double Seen(Role role)
    {
        foreach (var (input, _) in _inputs)
        {
            if (input.Role == role)
            {
                return input.Seen;
            }
        }

        return double.NaN;
    }

    private static bool IsWorthKeeping(Role role) => role is not (Role.Target or Role.Power or Role.ReturnFlow or Role.RecycleFlow);
}
