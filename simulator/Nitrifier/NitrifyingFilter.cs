namespace Edge.Simulator.Nitrifier;

/// <summary>
/// An upflow aerated biofilter: six mixed layers of bed, and the water above them. A biofilm oxidises ammonium by double Monod
/// kinetics, on the oxygen that the air dissolves. Time is in hours, concentrations in g/m³.
/// </summary>
internal sealed class NitrifyingFilter
{
    public const double OxygenPerNitrogen = 4.33;

    private const int Layers = 6;

    // m², and m³ of water in the bed's pores (3.5 m at a porosity of 0.35) and above the bed (1.5 m).
    private const double Area = 173;
    private const double PoreVolume = Area * 3.5 * 0.35;
    private const double TopVolume = Area * 1.5;

    // g N for each m³ of pore water and hour, on media that are fully grown. Diffusion into the film makes both constants high.
    private const double HighestRate = 330;
    private const double AmmoniumHalfSaturation = 2.5;
    private const double OxygenHalfSaturation = 3;

    // What the heterotrophs breathe, g O₂/m³ an hour. Saturation is for the mean depth.
    private const double Respiration = 50;
    private const double OxygenSaturation = 11;
    private const double OxygenInFeed = 1;

    private const double GrowthRate = 0.8 / 24;
    private const double DecayRate = 0.08 / 24;
    private const double LostInAWash = 0.02;

    private readonly double[] _ammonium = [21, 17, 13, 10, 7, 4];
    private readonly double[] _oxygen = [4, 4, 4, 4, 4, 5];

    /// <summary>g N/m³ in the water that leaves.</summary>
    public double AmmoniumOut { get; private set; } = 4;

    /// <summary>The nitrifiers, as a share of what the media can carry. Each wash mixes the bed, so the layers share it.</summary>
    public double Film { get; private set; } = 0.72;

    /// <summary>g N an hour, over the last span.</summary>
    public double Nitrified { get; private set; }

    /// <summary>g O₂ an hour, over the last span.</summary>
    public double Dissolved { get; private set; }

    /// <summary>The share of their rate that the organisms have. A poison lowers it.</summary>
    public double Activity { get; set; } = 1;

    public void Wash() => Film *= 1 - LostInAWash;

    /// <param name="waterFlow">m³/h.</param>
    /// <param name="airFlow">Nm³/h.</param>
    public void Advance(TimeSpan span, double waterFlow, double airFlow, double ammoniumIn)
    {
        // kLa = 7.5·v^0.85 in 1/h, with v the air's velocity through the empty bed in m/h.
        var (dt, exchange, kla) = (span.TotalHours, waterFlow * Layers / PoreVolume, 7.5 * Math.Pow(Math.Max(0, airFlow) / Area, 0.85));
        var (ammoniumBelow, oxygenBelow) = (ammoniumIn, OxygenInFeed);
        (Nitrified, Dissolved) = (0, 0);
        for (var i = 0; i < Layers; i++)
        {
            // r = r_max·film·N/(K_N + N)·O/(K_O + O). Each loss is taken at the new value of what it consumes, which keeps
            // both concentrations positive at any step and leaves the steady state exact.
            var (n, o) = (_ammonium[i], _oxygen[i]);
            var rate = HighestRate * Film * Activity / ((AmmoniumHalfSaturation + n) * (OxygenHalfSaturation + o));
            var oxygenUse = OxygenPerNitrogen * rate * n + Respiration / (0.5 + o);
            _oxygen[i] = oxygenBelow = (o + dt * (exchange * oxygenBelow + kla * OxygenSaturation)) / (1 + dt * (exchange + kla + oxygenUse));
            _ammonium[i] = ammoniumBelow = (n + dt * exchange * ammoniumBelow) / (1 + dt * (exchange + rate * _oxygen[i]));
            Nitrified += rate * _oxygen[i] * _ammonium[i] * PoreVolume / Layers;
            Dissolved += kla * (OxygenSaturation - _oxygen[i]) * PoreVolume / Layers;
        }

        AmmoniumOut += (ammoniumBelow - AmmoniumOut) * (1 - Math.Exp(-dt * waterFlow / TopVolume));

        // The film grows on what it oxidises, into the room that is left.
        Film += dt * (GrowthRate * Nitrified / (HighestRate * PoreVolume) * (1 - Film) - DecayRate * Film);
    }
}
