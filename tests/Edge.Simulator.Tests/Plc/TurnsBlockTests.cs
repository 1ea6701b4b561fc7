using CsCheck;
using Edge.Simulator.Plc;

namespace Edge.Simulator.Tests.Plc;

/// <summary>Each case runs on the two shipped blocks, wired as the manual says, and on the simulator's PLC at once. A scan is a minute.</summary>
public class TurnsBlockTests
{
    [Fact]
    public void Without_Edge_the_timer_runs_from_a_rest() =>
        Assert.Equal([(0, 50), (2, 70), (0, 50), (2, 70)], Stretches(new Twin().Scan(240)));

    [Fact]
    public void A_run_and_a_rest_get_their_least_time_whatever_Edge_asks()
    {
        var plc = new Twin();
        float[] applied = [.. plc.Control(1.5f, 11), .. plc.Control(0, 10), .. plc.Control(1, 12)];

        Assert.Equal([(0, 10), (1.5f, 10), (0, 10), (1, 3)], Stretches(applied));
    }

    [Fact]
    public void A_rest_ends_at_its_longest_and_the_run_that_follows_gets_its_least_time() =>
        Assert.Equal([(0, 150), (2, 10), (0, 5)], Stretches(new Twin().Control(0, 165)));

    [Fact]
    public void When_Edge_falls_silent_the_timer_goes_on_from_the_phase_and_its_age_without_a_ramp()
    {
        var plc = new Twin();
        float[] applied = [.. plc.Control(0, 20), .. plc.Control(0.8f, 30), .. plc.Scan(50)];

        Assert.Equal([(0, 20), (0.8f, 32), (2, 38), (0, 10)], Stretches(applied));
    }

    [Fact]
    public void A_phase_that_is_older_than_the_timers_ends_when_Edge_falls_silent()
    {
        var plc = new Twin();
        float[] applied = [.. plc.Control(0, 100), .. plc.Scan(10)];

        Assert.Equal([(0, 102), (2, 8)], Stretches(applied));
    }

    [Fact]
    public void A_blower_that_trips_stops_at_once_and_gets_its_least_rest()
    {
        var plc = new Twin();
        plc.Control(1, 12);
        plc.Ready = false;
        var tripped = plc.Control(1, 1);
        plc.Ready = true;

        Assert.Equal([(0, 10), (1, 3)], Stretches([.. tripped, .. plc.Control(1, 12)]));
    }

    [Fact]
    public void A_restart_keeps_the_phase_and_counts_its_age_from_zero()
    {
        var plc = new Twin();
        plc.Scan(100);
        plc.Restart();

        Assert.Equal([(2, 70), (0, 5)], Stretches(plc.Scan(75)));
    }

    [Fact]
    public void In_random_sequences_the_twins_agree_and_no_phase_breaks_the_PLCs_times()
    {
        float[] setpoints = [0, 0, 0, 0.8f, 2.5f, 9, -1, float.NaN];
        Gen.Select(Gen.Int[0, 9], Gen.Int[0, 7], Gen.Int[1, 25]).Array[40].Check(
            steps =>
            {
                var plc = new Twin();
                var applied = new List<float>();
                foreach (var (what, which, minutes) in steps)
                {
                    plc.Enable = what != 0;
                    applied.AddRange(what == 1 ? plc.Scan(minutes) : plc.Control(setpoints[which], what == 2 ? 8 * minutes : minutes));
                }

                Assert.All(applied, value => Assert.InRange(value, 0, 4));
                var phases = Stretches([.. applied.Select(value => value > 0 ? 1f : 0)])[..^1];
                Assert.All(phases, phase => Assert.InRange(phase.Minutes, 10, phase.Value == 0 ? 150 : int.MaxValue));
            },
            cases: 100);
    }

    private static List<(float Value, int Minutes)> Stretches(float[] applied)
    {
        List<(float Value, int Minutes)> stretches = [];
        foreach (var value in applied)
        {
            if (stretches.Count == 0 || stretches[^1].Value != value)
            {
                stretches.Add((value, 0));
            }

            stretches[^1] = (value, stretches[^1].Minutes + 1);
        }

        return stretches;
    }

    private sealed class Twin
    {
        private static readonly string HandoverSource = File.ReadAllText(Repository.File("deploy/EdgeHandover.st"));
        private static readonly string TurnsSource = File.ReadAllText(Repository.File("deploy/EdgeTurns.st"));

        private readonly StructuredText _handover = new(HandoverSource);
        private readonly StructuredText _block = new(TurnsSource);
        private readonly Turns _turns = new();
        private readonly LoopProgram _program;
        private readonly Dictionary<string, Tag> _tags;

        public Twin()
        {
            var tags = new UnitTags("Unit");
            _program = new LoopProgram(tags, TimeSpan.FromMinutes(1), new DailyWindow(6, 20), wash: null);
            _program.AddSetpoint("", "mg/L", "The DO", new SetpointLimits(0, 4, 0), () => _turns.Applied).Turns = _turns;
            _tags = tags.All.ToDictionary(tag => tag.Name["Unit.".Length..]);
            _handover["High"] = 4;
            ScanOnce(seconds: 0);
        }

        public bool Enable { get; set; } = true;

        public bool Ready { get; set; } = true;

        /// <summary>Edge writes this setpoint and beats, before each of so many scans.</summary>
        public float[] Control(float setpoint, int scans) => [.. Enumerable.Range(0, scans).Select(_ =>
        {
            _tags["Remote"].Value = _handover["Remote"] = setpoint;
            _tags["Heartbeat"].Value = ++_handover["Heartbeat"];
            return ScanOnce();
        })];

        /// <returns>Applied after each scan.</returns>
        public float[] Scan(int scans) => [.. Enumerable.Range(0, scans).Select(_ => ScanOnce())];

        public void Restart()
        {
            _program.Resume();
            _handover["FirstScan"] = _block["FirstScan"] = 1;
        }

        private float ScanOnce(int seconds = 60)
        {
            (_program.PermitWithdrawn, _turns.Ready) = (!Enable, Ready);
            _program.Scan(TimeSpan.FromSeconds(seconds));

            (_handover["Enable"], _handover["LocalSetpoint"]) = (Enable ? 1 : 0, _block["Applied"]);
            _handover.Call();
            (_block["InRemote"], _block["Wanted"], _block["Ready"]) = (_handover["InRemote"], _handover["Applied"], Ready ? 1 : 0);
            _block.Call();
            _handover["FirstScan"] = _block["FirstScan"] = 0;
            _handover.Now = _block.Now += seconds;

            Assert.Equal((_block["Applied"], _handover["Remote"]), ((float)_tags["Applied"].Value, (float)_tags["Remote"].Value));
            Assert.Equal(_block["Applied"] > 0, _block["Air"] != 0);
            return _block["Applied"];
        }
    }
}
