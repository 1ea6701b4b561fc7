using CsCheck;
using Edge.Control.Intermittent;
using Edge.Control.Signals;
using Edge.Control.Supervision;

namespace Edge.Control.Tests.Intermittent;

/// <summary>The contract of an output that may be off, judged by what the PLC applies.</summary>
public class TurnsContractTests
{
    private enum Event { Calm, NoPermit, HighAmmonium, LowAmmonium, ProbeLost, Hold, AppliedBad, BlowerTrips, Restart }

    [Fact]
    public void No_sequence_of_faults_breaks_a_phase_s_times_or_writes_between_zero_and_Min() =>
        Gen.Select(Gen.Bool, Gen.Int[12, 25], Gen.Int[1, 60], Gen.Select(Gen.Enum<Event>(), Gen.Int[1, 90]).Array[3, 12])
            .Check(plan => Play(plan.Item1, plan.Item2, plan.Item2 + plan.Item3 + 1, plan.Item4), cases: 400);

    private static void Play(bool switches, int least, int most, (Event Event, int Minutes)[] episodes)
    {
        var (shortest, longest) = (TimeSpan.FromMinutes(least), TimeSpan.FromMinutes(most));
        var options = TurnsRig.Options();
        options.Tuning = new IntermittentTuning { MinOn = shortest, MinOff = shortest, MaxOn = longest, MaxOff = longest };
        options.Output = switches ? new OutputOptions() : options.Output;
        var rig = new TurnsRig(options);

        // The minutes of the present phase, and those of them for which Edge has known of it without a break.
        var (age, known) = (0, 0);
        foreach (var (what, minutes) in episodes)
        {
            Arrange(rig, what);
            if (what == Event.Restart)
            {
                rig.Restart(minutes / 3);
                (age, known) = (rig.Minutes.AsEnumerable().Reverse().TakeWhile(minute => minute.Applied > 0 == rig.IsOn).Count(), 0);
            }

            for (var i = 0; i < minutes; i++)
            {
                var (on, before) = (rig.IsOn, rig.Plc.Applied);
                rig.Run();
                if (rig.Loop.WritesSetpoint)
                {
                    var setpoint = rig.Setpoint;
                    Assert.True(setpoint == 0 || (switches ? setpoint == 1 : setpoint is >= 0.8 and <= 2.5), $"It wrote {setpoint}.");
                    Assert.False(!switches && on && setpoint > 0 && Math.Abs(setpoint - before) > 0.2 + 1e-9, "It moved too fast.");
                    Assert.False(on != setpoint > 0 && age < least, $"It ended a phase after {age} minutes.");
                    Assert.False(on == setpoint > 0 && known > most, $"It let a phase go on after {known} minutes.");
                }

                (age, known) = rig.IsOn != on ? (1, 1) : (age + 1, rig.Loop.State == LoopState.FallenBack ? 0 : known + 1);
            }
        }

        Arrange(rig, Event.Calm);
        rig.Run(5);
        Assert.True(rig.Loop.WritesSetpoint, rig.Loop.Reason);
    }

    private static void Arrange(TurnsRig rig, Event what)
    {
        rig.Permit = what != Event.NoPermit;
        rig.Plc.Ready = what != Event.BlowerTrips;
        rig.Probe = ammonium => what switch
        {
            Event.HighAmmonium => ammonium + 5,
            Event.LowAmmonium => ammonium / 20,
            Event.ProbeLost => double.NaN,
            _ => ammonium,
        };
        rig.Spoil = readings =>
        {
            readings.Hold = Reading.Of(what == Event.Hold && rig.Minutes.Count % 100 > 0);
            readings.Applied[0] = what == Event.AppliedBad ? Reading.Bad : readings.Applied[0];
        };
    }
}
