using CsCheck;
using Edge.Control.Signals;
using Edge.Control.Supervision;
using Edge.Service.Links;
using Edge.Service.Running;

namespace Edge.Service.Tests.Running;

public class HeartbeatTests
{
    private static readonly OpcAddress Tag = OpcAddress.Parse("ns=2;s=Tag");
    private static readonly Gen<int> Counters = Gen.OneOfConst(127, 255, 32_767);
    private static readonly Gen<int> Types = Gen.OneOfConst(1, 127, 255, 32_767);

    [Fact]
    public void The_newcomer_gives_way_by_its_third_cycle_and_takes_over_when_the_first_has_stopped() =>
        Gen.Select(Types, Gen.Int[5, 600], Gen.Int[1, 600]).Check(test =>
        {
            var (plc, ahead, together) = (new Plc(test.Item1), test.Item2, test.Item3);
            var (first, second) = (new Writer(plc, 30), new Writer(plc, 30));
            Repeat(ahead, first.Cycle);

            Repeat(together + 3, second.Cycle, first.Cycle);

            Assert.Equal((Rival.None, ahead + together + 3), (first.Heartbeat.Rival, first.Beats));
            Assert.Equal(Rival.InCharge, second.Heartbeat.Rival);
            Assert.InRange(second.Beats, 1, 3);

            Repeat(7, second.Cycle);
            Assert.Equal(Rival.None, second.Heartbeat.Rival);
        });

    [Fact]
    public void A_newcomer_gives_way_to_a_release_that_only_counts_in_step_with_it() => Gen.Select(Counters, Gen.Int[1, 100]).Check(test =>
    {
        var plc = new Plc(test.Item1) { Count = test.Item2 };
        var (second, count) = (new Writer(plc, 30.5), plc.Count);

        Repeat(600, second.Cycle, () => (plc.Count, plc.Setpoint) = (count = count >= plc.Largest ? 0 : count + 1, 30.7));

        Assert.Equal((Rival.InCharge, 3), (second.Heartbeat.Rival, second.Beats));
    });

    [Fact]
    public void The_first_goes_on_and_alarms_when_the_other_does_not_give_way()
    {
        var (plc, count) = (new Plc(32_767), 5000);
        var first = new Writer(plc, 30);
        Repeat(10, first.Cycle);

        Repeat(20, () => plc.Count = count++, first.Cycle);

        Assert.Equal((Rival.Beside, 30), (first.Heartbeat.Rival, first.Beats));
    }

    [Fact]
    public void Of_two_that_start_together_one_goes_on() => Gen.Select(Types, Gen.Int[0, 4]).Check(test =>
    {
        var plc = new Plc(test.Item1);
        var (one, other) = (new Writer(plc, 30), new Writer(plc, 30));
        Repeat(test.Item2, one.Cycle);

        Repeat(20, other.Cycle, one.Cycle);

        Assert.Equal([Rival.None, Rival.InCharge], new[] { one.Heartbeat.Rival, other.Heartbeat.Rival }.Order());
    });

    [Fact]
    public void One_that_was_away_gives_way_to_the_one_that_took_its_place() => Types.Check(largest =>
    {
        var plc = new Plc(largest);
        var (first, second) = (new Writer(plc, 30), new Writer(plc, 30));
        Repeat(10, first.Cycle);
        Repeat(10, second.Cycle, () => first.Heartbeat.Begin(missed: 0));

        Repeat(20, first.Cycle, second.Cycle);

        Assert.Equal((Rival.InCharge, Rival.None, 30), (first.Heartbeat.Rival, second.Heartbeat.Rival, second.Beats));
    });

    [Fact]
    public void A_PLC_that_resets_the_counter_or_changes_the_setpoint_is_no_rival() =>
        Gen.Select(Types, Gen.Int[0, 100], Gen.Bool.Array[60]).Check(test =>
        {
            var plc = new Plc(test.Item1) { Count = 1 };
            var writer = new Writer(plc, 30);
            foreach (var resets in test.Item3)
            {
                writer.Cycle();
                (plc.Count, plc.Setpoint) = resets ? (test.Item2 % (plc.Largest + 1), 12) : (plc.Count, plc.Setpoint);
            }

            Assert.Equal((Rival.None, 60), (writer.Heartbeat.Rival, writer.Beats));
        }, cases: 1000);

    [Fact]
    public void Its_own_writes_are_no_rival_however_late_they_land() => Gen.Select(Types, Gen.Int[1, 20]).Check(test =>
    {
        var plc = new Plc(test.Item1) { Count = 1, Delay = test.Item2 };
        var writer = new Writer(plc, 30);

        Repeat(300, writer.Cycle);

        Assert.Equal((Rival.None, 300), (writer.Heartbeat.Rival, writer.Beats));
    });

    [Fact]
    public void The_last_write_from_before_a_restart_is_no_rival()
    {
        var plc = new Plc(255) { Count = 100 };
        var writer = new Writer(plc, 30);
        Repeat(2, writer.Cycle);

        plc.Count = 99;
        Repeat(10, writer.Cycle);

        Assert.Equal(12, writer.Beats);
    }

    private static void Repeat(int times, params Action[] steps)
    {
        for (var i = 0; i < times; i++)
        {
            Array.ForEach(steps, step => step());
        }
    }

    private sealed class Plc(int largest)
    {
        private readonly Queue<double> _onTheWay = new();

        public int Largest => largest;

        /// <summary>In beats.</summary>
        public int Delay { get; init; }

        public double Count { get; set; }

        public double Setpoint { get; set; }

        public void Beat(double count)
        {
            Assert.InRange(count, 0, largest);
            _onTheWay.Enqueue(count);
            Count = _onTheWay.Count > Delay ? _onTheWay.Dequeue() : Count;
        }
    }

    /// <summary>Calls a heartbeat as the worker does.</summary>
    private sealed class Writer(Plc plc, double setpoint)
    {
        public Heartbeat Heartbeat { get; } = new(Tag);

        public int Beats { get; private set; }

        public void Cycle()
        {
            Heartbeat.Begin(missed: 0);
            Look();
            if (Heartbeat.Rival == Rival.InCharge)
            {
                Heartbeat.Finish(accepted: false, null);
                return;
            }

            Beats++;
            plc.Setpoint = setpoint;
            plc.Beat(Heartbeat.Next().Value);
            Heartbeat.Finish(accepted: true, new PlcWrite(Tag, setpoint));
            if (Heartbeat.IsFlag)
            {
                Heartbeat.ReadBack(new Reading(plc.Count, true));
            }
        }

        private void Look()
        {
            if (!Heartbeat.KnowsType)
            {
                Heartbeat.Adopt(plc.Largest, new Reading(plc.Count, true));
                return;
            }

            var seesSetpoint = Heartbeat.SetpointToSee is not null;
            Heartbeat.See(new Reading(plc.Count, true));
            if (seesSetpoint)
            {
                Heartbeat.SeeSetpoint(new Reading(plc.Setpoint, true));
            }
        }
    }
}
