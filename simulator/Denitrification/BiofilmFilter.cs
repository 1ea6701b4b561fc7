namespace Edge.Simulator.Denitrification;

/// <summary>
/// A denitrifier whose rates are set by diffusion into a film, and so are of half order. It has no equation in common with
/// <see cref="DenitrifyingFilter"/> or with the observer. It starts with clean water and a full film.
/// </summary>
internal sealed class BiofilmFilter(BiofilmParameters parameters)
{
    // g N/m³, below which the rate is of first order, as across the water's boundary layer.
    private const double FirstOrderBelow = 0.1;

    // Nitrite has three of the five electrons of nitrate still to take.
    private const double NitriteShare = 0.6;

    private readonly FilterWater[] _tanks = new FilterWater[parameters.Tanks];

    /// <summary>°C.</summary>
    public double Temperature { get; set; } = 20;

    /// <summary>The active share of a full film.</summary>
    public double Film { get; set; } = 1;

    /// <summary>The share of their rate that the organisms have. A poison lowers it.</summary>
    public double Activity { get; set; } = 1;

    public FilterWater Outlet => _tanks[^1];

    /// <summary>Replaces the water in every tank.</summary>
    public void Fill(FilterWater water) => Array.Fill(_tanks, water);

    /// <summary>A backwash strips film and rinses the bed with treated water. Do not advance the filter while it lasts.</summary>
    public void Wash()
    {
        Fill(Outlet);
        Film *= parameters.KeptByWash;
    }

    /// <summary>Runs the filter for any span with the feed held.</summary>
    public void Advance(TimeSpan span, in FilterFeed feed)
    {
        // k = k½·a·θ^(T − 20)·film/ε, for the water in the pores. The feed's oxygen takes its carbon before the first tank.
        var warmth = Math.Pow(parameters.TemperatureFactor, Temperature - 20);
        var k = parameters.HalfOrderRate / 24 * parameters.Surface * warmth * Film * Activity / parameters.Porosity;
        var dilution = feed.Velocity * parameters.Tanks / (parameters.Porosity * parameters.Depth);
        var inlet = new FilterWater(feed.Nitrate, feed.Nitrite, Math.Max(0, feed.Carbon - feed.Oxygen / (1 - parameters.Yield)));

        // Euler steps, so short that none takes more from a tank than it holds.
        var steps = (int)Math.Ceiling(span.TotalHours * (dilution + k * Math.Max(1, parameters.CarbonDiffusivity) / Math.Sqrt(FirstOrderBelow)));
        var (dt, demand) = (span.TotalHours / steps, parameters.Demand);
        for (var step = 0; step < steps; step++)
        {
            for (var i = _tanks.Length - 1; i >= 0; i--)
            {
                _tanks[i] = Step(_tanks[i], i == 0 ? inlet : _tanks[i - 1], dt * dilution, dt * k, demand);
            }
        }

        Film = 1 - (1 - Film) * Math.Exp(-span.TotalHours * warmth / parameters.RegrowthHours);
    }

    private FilterWater Step(FilterWater tank, FilterWater upstream, double exchanged, double k, double demand)
    {
        // r = k·√S, for whichever of NOx and carbon reaches less deep into the film. Nitrate and nitrite share it as they are present.
        var nox = tank.Nitrate + tank.Nitrite + 1e-12;
        var limiting = Math.Min(nox, parameters.CarbonDiffusivity * tank.Carbon / demand);
        var fed = limiting / nox;
        var share = k * fed / Math.Sqrt(limiting + FirstOrderBelow);
        var (nitrate, nitrite) = (share * tank.Nitrate, share * tank.Nitrite);
        var leaked = parameters.NitriteLeak * (2 - fed) * nitrate;
        return new FilterWater(
            tank.Nitrate + exchanged * (upstream.Nitrate - tank.Nitrate) - nitrate,
            tank.Nitrite + exchanged * (upstream.Nitrite - tank.Nitrite) + leaked - nitrite,
            tank.Carbon + exchanged * (upstream.Carbon - tank.Carbon) - demand * (nitrate + NitriteShare * (nitrite - leaked)));
    }
}
