using CsCheck;

namespace Edge.Simulator.Tests.Plc;

/// <summary>Each case runs on the shipped Structured Text and on the simulator's PLC at once.</summary>
public class HandoverBlockTests
{
    private static readonly float[] Oddities = [float.NaN, float.PositiveInfinity, float.NegativeInfinity, -5, 1000];

    [Theory]
    [InlineData("reset")]
    [InlineData("restart")]
    [InlineData("timers")]
    public void Neither_a_reset_nor_a_restart_revives_a_dead_Edge(string what)
    {
        var plc = FallenBack();
        Action act = what switch { "reset" => () => plc["Heartbeat"] = 0, "restart" => plc.Restart, _ => plc.ClearTimers };
        act();

        Assert.All(plc.Scan(5), applied => Assert.Equal(40, applied));
        Assert.False(plc.Is("InRemote"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Memory_that_is_cleared_while_Edge_controls_starts_a_ramp_to_local_control(bool restarts)
    {
        var plc = new TwinPlc();
        plc.Control(100);
        (plc["Heartbeat"], plc["Remote"]) = (0, 0);
        if (restarts)
        {
            plc.Restart();
        }

        Assert.Equal([96.25f, 92.5f], plc.Scan(2));
    }

    [Fact]
    public void What_was_written_while_the_PLC_was_stopped_is_not_taken()
    {
        var plc = new TwinPlc();
        plc.Control(40);
        plc["Remote"] = 120;
        plc.Beat();
        plc.Restart();

        Assert.Equal([40], plc.Scan());
        Assert.False(plc.Is("InRemote"));
    }

    [Fact]
    public void A_counter_that_wraps_keeps_control()
    {
        var plc = new TwinPlc { ["Heartbeat"] = short.MaxValue - 1 };
        plc.Control(50);
        plc.Control(55);

        Assert.Equal((0, 55), (plc["Heartbeat"], plc.Applied));
    }

    [Fact]
    public void A_beat_alone_never_brings_back_the_setpoint_from_before_the_fallback()
    {
        var plc = FallenBack();
        plc.Beat();

        Assert.Equal([40], plc.Scan());
        Assert.True(plc.Is("InRemote"));
    }

    [Theory]
    [InlineData(1, 44)]
    [InlineData(TwinPlc.TimeoutScans - 1, 44)]
    [InlineData(TwinPlc.TimeoutScans, 40)]
    [InlineData(100, 40)]
    public void A_setpoint_waits_for_its_beat_no_longer_than_the_timeout(int scans, float applied)
    {
        var plc = FallenBack();
        plc["Remote"] = 44;
        plc.Scan(scans);
        plc.Beat();

        Assert.Equal([applied, applied], plc.Scan(2));
    }

    [Theory]
    [InlineData(float.NaN, false, 1)]
    [InlineData(float.PositiveInfinity, false, 1)]
    [InlineData(float.NaN, true, TwinPlc.TimeoutScans)]
    public void What_is_no_number_does_not_stay_in_Remote(float junk, bool afterAnOffer, int scans)
    {
        var plc = FallenBack();
        if (afterAnOffer)
        {
            plc["Remote"] = 44;
            plc.Scan();
        }

        plc["Remote"] = junk;
        plc.Scan(scans);

        Assert.Equal((40, 40), (plc["Remote"], plc.Applied));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-1)]
    [InlineData(1e-7f)]
    [InlineData(float.NaN)]
    public void Without_a_step_that_moves_it_the_setpoint_falls_back_at_once(float ramp)
    {
        var plc = new TwinPlc(ramp);
        plc.Control(100);

        Assert.Equal([100, 40], plc.Scan(TwinPlc.TimeoutScans)[^2..]);
    }

    [Fact]
    public void The_ramp_ends_where_it_meets_the_local_setpoint()
    {
        var plc = new TwinPlc();
        plc.Control(50);
        plc.Enable = false;
        Assert.Equal([46.25f, 42.5f, 40], plc.Scan(3));

        plc.Local = 90;
        Assert.Equal([90], plc.Scan());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(0)]
    public void An_Edge_that_never_beats_trips_the_alarm_in_either_turn_until_it_is_disabled(float request)
    {
        var plc = new TwinPlc { ["Request"] = request };
        plc.Scan(TwinPlc.TimeoutScans - 1);
        Assert.False(plc.Is("Tripped"));
        plc.Scan();
        Assert.True(plc.Is("Tripped"));

        plc.Enable = false;
        plc.Scan();
        Assert.False(plc.Is("Tripped"));
    }

    [Fact]
    public void Without_AutoReturn_a_trip_stands_until_the_operator_rearms()
    {
        var plc = FallenBack(autoReturn: false);
        plc.Control(44);
        Assert.Equal((true, false, 40), (plc.Is("Tripped"), plc.Is("Permit"), plc.Applied));

        plc.Rearm = true;
        plc.Scan();
        Assert.Equal((false, true, 40), (plc.Is("Tripped"), plc.Is("InRemote"), plc.Applied));
    }

    [Fact]
    public void Request_hands_the_loop_over_and_back_with_no_bump_and_no_alarm_and_never_overrules_the_operator()
    {
        var plc = new TwinPlc(autoReturn: false);
        plc.Control(50);
        plc["Request"] = 0;
        plc.Control(51);
        Assert.Equal((false, 46.25f), (plc.Is("Permit"), plc.Applied));
        for (var i = 0; i < 3 * TwinPlc.TimeoutScans; i++)
        {
            plc.Beat();
            plc.Scan();
        }

        (plc["Request"], plc.Enable) = (1, false);
        plc.Scan();
        Assert.False(plc.Is("Permit") || plc.Is("Tripped"));

        plc.Enable = true;
        Assert.Equal([40], plc.Scan());
        Assert.True(plc.Is("InRemote"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Nothing_is_dosed_into_no_flow_from_the_first_scan_whoever_controls(bool remote)
    {
        var plc = new TwinPlc { Enable = remote };
        plc.Control(70);
        float At(float flow)
        {
            plc.Flow = flow;
            return plc.Scan()[0];
        }

        var dose = remote ? 70 : 40;
        Assert.Equal([dose, 0, 0, dose, 0], [At(50), At(49), At(54), At(56), At(float.NaN)]);
    }

    [Fact]
    public void The_block_and_the_simulator_agree_in_every_scan_of_random_sequences()
    {
        var seen = new HashSet<(bool, bool, bool, bool)>();
        Gen.Select(Gen.Bool, Gen.OneOfConst(0, 3.75f, 15), Gen.Select(Gen.Int[0, 19], Gen.Int[0, 159]).Array[150]).Check(
            sequence =>
            {
                var plc = new TwinPlc(sequence.Item2, autoReturn: sequence.Item1);
                foreach (var (what, value) in sequence.Item3)
                {
                    Act(plc, what, value);
                    plc.Scan(what == 19 ? 1 + (value % 20) : value % 3);
                    seen.Add((plc.Is("Permit"), plc.Is("InRemote"), plc.Is("Tripped"), plc.Is("LowFlow")));
                    Assert.InRange(plc.Applied, 0, 150);
                }
            },
            cases: 1000);

        // InRemote needs the permit and excludes a trip, which leaves five states, each with and without flow.
        Assert.Equal(10, seen.Count);
    }

    private static void Act(TwinPlc plc, int what, int value)
    {
        Action act = what switch
        {
            < 4 => () => plc.Control(value),
            < 6 => plc.Beat,
            6 => () => plc["Remote"] = value,
            7 => () => plc["Remote"] = Oddities[value % Oddities.Length],
            8 => () => plc["Heartbeat"] = value % 2 == 0 ? 0 : short.MaxValue,
            9 => () => plc.Enable = value % 4 > 0,
            10 => () => plc["Request"] = Math.Sign(value % 4),
            11 => () => plc.Rearm = value % 2 == 0,
            12 => () => plc.Wash = value % 4 == 0,
            13 => () => plc.Flow = value == 0 ? float.NaN : value + 0.5f,
            14 or 15 => () => plc.Local = value,
            16 => () => Restart(plc),
            _ => () => plc.Scan(),
        };
        act();
    }

    private static void Restart(TwinPlc plc)
    {
        plc.Restart();
        plc.Scan();
    }

    /// <summary>Edge died at a setpoint of 100, and the PLC is back at its own.</summary>
    private static TwinPlc FallenBack(bool autoReturn = true)
    {
        var plc = new TwinPlc(autoReturn: autoReturn);
        plc.Control(100);
        Assert.Equal(40, plc.Scan(40)[^1]);
        Assert.True(plc.Is("Tripped"));
        return plc;
    }
}
