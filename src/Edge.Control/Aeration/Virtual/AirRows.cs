using Edge.Control.Signals;
using Edge.Control.Supervision;
using Edge.Estimators.State;
using Edge.Estimators.VirtualAmmonium;

namespace Edge.Control.Aeration.Virtual;

/// <summary>Averages a lane's samples, of any period, into the quarter hours of its virtual probe.</summary>
internal sealed class AirRows : IPersistent
{
    private const int Flow = 0, Ammonium = 1, Doubted = 2, FirstMeter = 3;

    /// <summary>mg/L. It serves where nothing tells the DO, which the PLC is then taken to hold steady.</summary>
    private const double SteadyOxygen = 2;

    private static readonly TimeSpan Quarter = TimeSpan.FromHours(AirRow.Hours);

    private readonly LoopInput _flow;
    private readonly LoopInput _ammonium;
    private readonly LoopInput? _mainProbe;
    private readonly LoopInput[] _meters;
    private readonly (LoopInput? Probe, LoopOutput Output)[] _zones;
    private readonly long _rowsASample;
    private readonly double[] _sums;
    private readonly double[] _counts;
    private long _index = -1;
    private bool _knowsOxygen;

    /// <param name="inputs">The loop's and its zones'. Among them are the water flow, the outlet probe and an air meter.</param>
    /// <param name="zones">Each aerated zone, in the order of the flow.</param>
    /// <param name="upToProbe">How many of those lie before the ammonium probe, or around it.</param>
    /// <param name="period">The loop's.</param>
    public AirRows(IReadOnlyList<LoopInput> inputs, IReadOnlyList<LoopOutput> zones, int upToProbe, TimeSpan period)
    {
        LoopInput? Find(Role role, string zone = "") => inputs.FirstOrDefault(input => input.Role == role && input.Zone == zone);
        bool IsMetered(LoopOutput zone) => Find(Role.AirFlow, zone.Zone) is not null;
        (_flow, _ammonium, _mainProbe) = (Find(Role.WaterFlow)!, Find(Role.AmmoniumOut)!, Find(Role.Oxygen));

        var heard = zones.Take(upToProbe).ToList();
        if (zones.Any(zone => zone.Zone.Length > 0 && IsMetered(zone)))
        {
            // Air after the probe says least of it, so it is heard only where no other has a meter.
            heard = [.. (heard.Exists(IsMetered) ? heard : zones).Where(IsMetered)];
            _meters = [.. heard.Select(zone => Find(Role.AirFlow, zone.Zone)!)];
        }
        else
        {
            _meters = [Find(Role.AirFlow)!];
        }

        _zones = [.. heard.Select(zone => (Find(Role.Oxygen, zone.Zone), zone))];
        _rowsASample = (long)Math.Ceiling(period / Quarter);
        _sums = new double[FirstMeter + _meters.Length + _zones.Length];
        _counts = new double[_sums.Length];
        Latest = new AirRow(double.NaN, new double[_meters.Length], new double[_zones.Length], double.NaN);
    }

    public int Meters => _meters.Length;

    /// <summary>Counts the quarter hours that have ended.</summary>
    public long Index => _index;

    /// <summary>The means of the quarter hour that has just ended. Its arrays are used again.</summary>
    public AirRow Latest { get; private set; }

    /// <summary>Whether the guard believed the outlet probe all through it.</summary>
    public bool IsBelieved { get; private set; }

    /// <returns>For how many quarter hours <see cref="Latest"/> speaks, if this sample has ended any. A slow one speaks for several.</returns>
    public long Add(TimeSpan clock, bool flows)
    {
        Add(Flow, flows ? Believed(_flow) : double.NaN);
        Add(Ammonium, _ammonium.Seen);
        Add(Doubted, _ammonium.IsSuspect || _ammonium.Quality == Quality.ToppedOut ? 1 : 0);
        for (var i = 0; i < _meters.Length; i++)
        {
            Add(FirstMeter + i, Believed(_meters[i]));
        }

        for (var i = 0; i < _zones.Length; i++)
        {
            Add(FirstMeter + _meters.Length + i, Oxygen(_zones[i].Probe, _zones[i].Output));
        }

        var index = clock.Ticks / Quarter.Ticks;
        var ended = _index < 0 ? 0 : index - _index;
        _index = index;
        if (ended > 0)
        {
            Close();
        }

        return Math.Min(ended, _rowsASample);
    }

    public void Persist(StateArchive archive)
    {
        archive.Values("sums", _sums);
        archive.Values("counts", _counts);
        archive.Value("index", ref _index);
        archive.Value("knowsOxygen", ref _knowsOxygen);
    }

    private static double Believed(LoopInput? input) => input is { Quality: Quality.Good } ? input.Signal.Value : double.NaN;

    /// <summary>The zone's own probe, else the setpoint that the PLC holds there, else the main zone's probe.</summary>
    private double Oxygen(LoopInput? probe, LoopOutput output)
    {
        foreach (var told in (ReadOnlySpan<double>)[Believed(probe), output.Base * output.Factor, Believed(_mainProbe)])
        {
            if (!double.IsNaN(told))
            {
                _knowsOxygen = true;
                return told;
            }
        }

        return _knowsOxygen ? double.NaN : SteadyOxygen;
    }

    private void Add(int column, double value)
    {
        if (!double.IsNaN(value))
        {
            _sums[column] += value;
            _counts[column]++;
        }
    }

    private void Close()
    {
        double Mean(int column) => _sums[column] / _counts[column];
        for (var i = 0; i < _meters.Length; i++)
        {
            Latest.Air[i] = Mean(FirstMeter + i);
        }

        for (var i = 0; i < _zones.Length; i++)
        {
            Latest.Oxygen[i] = Mean(FirstMeter + _meters.Length + i);
        }

        Latest = Latest with { WaterFlow = Mean(Flow), Ammonium = Mean(Ammonium) };
        IsBelieved = _sums[Doubted] == 0;
        Array.Clear(_sums);
        Array.Clear(_counts);
    }
}
