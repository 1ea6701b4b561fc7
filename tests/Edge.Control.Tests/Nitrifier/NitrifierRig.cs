using Edge.Control.Loops;
using Edge.Control.Nitrifier;
using Edge.Control.Signals;

namespace Edge.Control.Tests.Nitrifier;

/// <summary>A loop on a filter that is only a lag, whose steady outlet is 4 mg/L at 3000 Nm³/h and falls by 1 for each 1000 more.</summary>
internal sealed class NitrifierRig(LoopOptions options)
{
    public ControlLoop Loop { get; } = new("filter", options);

    public double Air { get; set; } = 4000;

    public double Water { get; set; } = 1400;

    public double Ammonium { get; set; } = 3;

    /// <summary>What the filter does worse than that, mg/L.</summary>
    public double Fouling { get; set; }

    public bool Permit { get; set; } = true;

    public bool Hold { get; set; }

    public bool Wash { get; set; }

    public IEnumerable<string> Alarms => Loop.Alarms.Active.Select(alarm => alarm.Code);

    public double this[string estimate] => Loop.Result.Estimates[Loop.Estimates.Select(info => info.Name).ToList().IndexOf(estimate)];

    public static string SavedModel => File.ReadAllText(Repository.Reference("formats/lpv-model-1.json"));

    public static NitrifierModel Model() => NitrifierModelFile.Parse(SavedModel).Model;

    public static LoopOptions Options(double seconds = 60) => new()
    {
        Type = "Nitrifier",
        Mode = LoopMode.Active,
        SamplePeriod = TimeSpan.FromSeconds(seconds),
        ModelText = SavedModel,
        Inputs = new[] { Role.AirFlow, Role.WaterFlow, Role.AmmoniumIn, Role.AmmoniumOut }.ToDictionary(
            role => role, role => new InputOptions { Unit = role is Role.AirFlow or Role.WaterFlow ? "m3/h" : null, StuckAfter = TimeSpan.Zero, MaxStep = 0 }),
        Output = new() { Unit = "Nm3/h", Min = 1000, Max = 5000 },
    };

    public NitrifierRig Run(double minutes)
    {
        var (readings, period) = (Loop.Readings, options.SamplePeriod);
        for (var i = 0; i < Math.Round(minutes / period.TotalMinutes); i++)
        {
            Ammonium += Wash ? 0 : (7 + Fouling - Air / 1000 - Ammonium) * (1 - Math.Exp(-period.TotalHours / 2));
            (readings[Role.AirFlow], readings[Role.WaterFlow], readings[Role.AmmoniumIn]) = (new(Wash ? 0 : Air), new(Wash ? 0 : Water), new(21));
            (readings[Role.AmmoniumOut], readings.Applied[0]) = (new(Hold ? 0 : Ammonium), new(Wash ? 0 : Air));
            (readings.Permit, readings.Hold, readings.Wash) = (Reading.Of(Permit), Reading.Of(Hold), Reading.Of(Wash));
            Loop.Run(period);
            Air = Loop.WritesSetpoint ? Loop.Outputs[0].Setpoint : Air;
        }

        return this;
    }
}
