using CsCheck;
using Edge.Control.Loops;
using Edge.Control.Signals;
using Edge.Service.Configuration;
using Edge.Service.Recording;

namespace Edge.Service.Tests.Recording;

/// <summary>The parts of a setpoint add up, on the page and in the journal, whatever befalls a loop.</summary>
public class SetpointPartsTests
{
    private const string Ditch = """
        { "Edge": { "Loops": { "ditch": { "Type": "Intermittent", "Inputs": { "AmmoniumOut": {} }, "Output": { "Min": 0.8, "Max": 2.5 } } } } }
        """;

    private static readonly TimeSpan Period = TimeSpan.FromMinutes(15);

    private static readonly Dictionary<Role, double> Usual = new()
    {
        [Role.WaterFlow] = 1000,
        [Role.AirFlow] = 3000,
        [Role.AmmoniumIn] = 24,
        [Role.NitrateIn] = 15,
        [Role.NitriteOut] = 0.8,
        [Role.Dose] = 40,
        [Role.RecycleFlow] = 1200,
    };

    private enum Spell
    {
        Calm,
        NoPermit,
        Hold,
        Wash,
        NoFlow,
        OutletLost,
        OutletHigh,
        OutletLow,
        NotFollowed,
    }

    [Theory]
    [InlineData("aeration", "Feedforward Feedback Dither Handover Guard Limits")]
    [InlineData("postdn", "Feedforward Feedback Handover Cap Held Limits")]
    [InlineData("nitrifier", "Feedforward Feedback Handover Held Guard Limits")]
    [InlineData("ditch", "Turn")]
    public void The_parts_add_up_in_every_state(string name, string expected)
    {
        var seen = new HashSet<string>();
        var spells = Gen.Select(Gen.Enum<Spell>(), Gen.Int[1, 40]).Array[12];
        foreach (var seed in Enumerable.Range(1, 4))
        {
            var options = EdgeConfiguration.Parse(name == "ditch" ? Ditch : EdgeConfiguration.BuiltIn).Loop(name).Options;
            (options.SamplePeriod, options.Mode) = (Period, seed % 3 == 0 ? LoopMode.Shadow : LoopMode.Active);
            options.Output.MaxChangePerMinute /= 20;
            Play(new ControlLoop(name, options), spells.Generate(new PCG((uint)seed, 1), null, out _), seen);
        }

        // The script must have brought each part about.
        Assert.Empty(expected.Split(' ').Except(seen));
    }

    private static void Play(ControlLoop loop, (Spell Spell, int Cycles)[] script, HashSet<string> seen)
    {
        var (record, cycle) = (new LoopRecord(loop), 0);
        var applied = loop.Outputs.Select((output, i) => double.Lerp(output.Min, output.Max, 0.5 + (0.1 * i))).ToArray();
        foreach (var spell in script.SelectMany(step => Enumerable.Repeat(step.Spell, step.Cycles)))
        {
            Sense(loop, spell, 1 + (0.2 * Math.Sin(++cycle * Math.Tau / 96)), applied);
            loop.Run(Period);
            record.Fill();
            applied = loop.WritesSetpoint && spell != Spell.NotFollowed ? [.. loop.Outputs.Select(output => output.Setpoint)] : applied;

            var (parts, setpoint) = (SetpointAccount.Of(loop), loop.Outputs[0].Setpoint);
            Assert.Equal(setpoint, parts.Count == 0 ? double.NaN : parts.Sum(part => part.Value), 1e-6);
            seen.UnionWith(parts.Where(part => Math.Abs(part.Value) > 1e-6).Select(part => $"{part.Part}"));

            double Column(string column) => record.Numbers[record.Layout.IndexOfNumber(column)];
            string[] columns = ["Feedforward", "Feedback", .. loop.Type.FurtherParts.Select(LoopRecord.ColumnOf)];
            var recorded = columns.Select(Column).Where(double.IsFinite).DefaultIfEmpty(double.NaN);
            Assert.Equal(Column("Requested"), recorded.Sum(), 1e-6);
        }
    }

    private static void Sense(ControlLoop loop, Spell spell, double load, double[] applied)
    {
        var readings = loop.Readings;
        foreach (var input in loop.Inputs)
        {
            var isOutlet = input.Role == loop.Type.Controlled;
            var value = Usual.GetValueOrDefault(input.Role, 2.5) * load;
            readings[input.Role] = spell switch
            {
                Spell.NoFlow when input.Role == Role.WaterFlow => new Reading(0),
                Spell.OutletLost when isOutlet => Reading.Bad,
                Spell.OutletHigh when isOutlet => new Reading(8 * value),
                Spell.OutletLow when isOutlet => new Reading(0.1 * value),
                _ => new Reading(value),
            };
        }

        (readings.Permit, readings.Hold, readings.Wash) = (Reading.Of(spell != Spell.NoPermit), Reading.Of(spell == Spell.Hold), Reading.Of(spell == Spell.Wash));
        for (var i = 0; i < applied.Length; i++)
        {
            readings.Applied[i] = new Reading(applied[i]);
        }
    }
}
