using Edge.Control.Laws;

namespace Edge.Control.Aeration;

/// <summary>One aerated zone's settings, with the loop's filled in. DO is in mg/L.</summary>
internal sealed record Zone(string Name, double Min, double Max, double Bias, double LoadGain, double FlowGain, double Share)
{
    /// <summary>The main output, then each further zone.</summary>
    public static Zone[] All(LawSetup setup)
    {
        var tuning = (AerationTuning)setup.Tuning;
        static bool Same(string one, string other) => string.Equals(one, other, StringComparison.OrdinalIgnoreCase);
        string[] names = [.. setup.Outputs.Skip(1).Select(output => output.Zone)];
        if (tuning.Zones.Keys.FirstOrDefault(key => !names.Any(name => Same(name, key))) is { } stray)
        {
            throw new LawDesignException($"Tuning:Zones:{stray}", names.Length == 0
                ? "names a zone, but the loop has no Zones. Add the zone there, or remove it here."
                : $"names no zone of this loop. Its Zones are: {string.Join(", ", names)}.");
        }

        return [.. setup.Outputs.Select(output =>
        {
            var own = tuning.Zones.FirstOrDefault(zone => Same(zone.Key, output.Zone)).Value;

            // A shadow loop without an Output still proposes only what a plant would run at.
            var (min, max) = double.IsFinite(output.Max) ? (output.Min, output.Max) : (0.5, 3.5);
            return new Zone(output.Zone, min, max, own?.Bias ?? tuning.Bias, own?.LoadGain ?? tuning.LoadGain, tuning.FlowGain, own?.FeedbackShare ?? tuning.FeedbackShare);
        })];
    }

    public double Feedforward(InfluentLoad influent) => Bias + (LoadGain * influent.Load.Smooth) + (FlowGain * influent.Flow.Smooth);
}
