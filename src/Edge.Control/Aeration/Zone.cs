using Edge.Control.Laws;

namespace Edge.Control.Aeration;

/// <summary>One aerated zone's settings, with the loop's filled in. DO is in mg/L.</summary>
internal sealed record Zone(string Name, double Min, double Max, double Bias, double LoadGain, double FlowGain, double Share)
{
    /// <summary>Whether it may go without air.</summary>
    public bool Swings => Min == 0;

    /// <summary>The main output, then each further zone.</summary>
    public static Zone[] All(LawSetup setup)
    {
        var tuning = (AerationTuning)setup.Tuning;
        static bool Same(string one, string other) => string.Equals(one, other, StringComparison.OrdinalIgnoreCase);
        var outputs = setup.Outputs.Where(output => !output.IsRecycle).ToList();
        string[] names = [.. outputs.Skip(1).Select(output => output.Zone)];
        if (tuning.Zones.Keys.FirstOrDefault(key => !names.Any(name => Same(name, key))) is { } stray)
        {
            throw new LawDesignException($"Tuning:Zones:{stray}", names.Length == 0
                ? "names a zone, but the loop has no Zones. Add the zone there, or remove it here."
                : $"names no zone of this loop. Its Zones are: {string.Join(", ", names)}.");
        }

        return [.. outputs.Select(output =>
        {
            var own = tuning.Zones.FirstOrDefault(zone => Same(zone.Key, output.Zone)).Value;

            // A shadow loop without an Output still proposes only what a plant would run at.
            var (min, max) = double.IsFinite(output.Max) ? (output.Min, output.Max) : (0.5, 3.5);

            // While the cascade stands in for a plan, a swing zone gets air only at a high load or a high ammonium.
            var bias = own?.Bias ?? (min == 0 && tuning.Plans ? 0 : tuning.Bias);
            return new Zone(output.Zone, min, max, bias, own?.LoadGain ?? tuning.LoadGain, tuning.FlowGain, own?.FeedbackShare ?? tuning.FeedbackShare);
        })];
    }

    public double Feedforward(InfluentLoad influent) => Bias + (LoadGain * influent.Load.Smooth) + (FlowGain * influent.Flow.Smooth);
}
