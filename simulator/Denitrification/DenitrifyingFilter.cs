namespace Edge.Simulator.Denitrification;

/// <summary>A fixed bed that reduces nitrate to nitrite and on to nitrogen gas. It starts with clean water and full biomass.</summary>
public sealed class DenitrifyingFilter
{
    private readonly BedState _state;
    private readonly BedState _predicted;

    public DenitrifyingFilter(FilterParameters? parameters = null)
    {
        Parameters = parameters ?? new FilterParameters();
        Parameters.Validate();
        _state = new BedState(Parameters.Cells);
        _predicted = new BedState(Parameters.Cells);
        _state.Biomass.AsSpan(1, Parameters.Cells).Fill(Parameters.MaxBiomass);
    }

    public FilterParameters Parameters { get; }

    /// <summary>Multiplies the carbon that each gram of nitrogen takes. A real bed's drifts around 1.</summary>
    public double DemandMultiplier { get; set; } = 1;

    public FilterWater Outlet => Water(Parameters.Cells - 1);

    /// <summary>gCOD/m³.</summary>
    public double MeanBiomass => _state.Biomass.Skip(1).Take(Parameters.Cells).Average();

    /// <summary>The share of their rate that the organisms have. A poison lowers it.</summary>
    internal double Activity { get; set; } = 1;

    /// <summary>False selects the scalar form of the equations, which tests and benchmarks compare with.</summary>
    internal bool Vectorised { get; init; } = true;

    /// <param name="cell">Counted from 0 at the inlet.</param>
    public FilterWater Water(int cell)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)cell, (uint)Parameters.Cells, nameof(cell));
        return new FilterWater(_state.Nitrate[cell + 1], _state.Nitrite[cell + 1], _state.Carbon[cell + 1]);
    }

    /// <summary>Replaces the water in every cell.</summary>
    public void Fill(FilterWater water) => _state.Fill(water);

    /// <summary>A backwash strips biomass and rinses the bed with treated water. Do not advance the filter while it lasts.</summary>
    public void Wash()
    {
        Fill(Outlet);
        foreach (ref var biomass in _state.Biomass.AsSpan())
        {
            biomass *= Parameters.KeptByWash;
        }
    }

    public DenitrifyingFilter Clone()
    {
        var clone = new DenitrifyingFilter(Parameters) { DemandMultiplier = DemandMultiplier, Activity = Activity, Vectorised = Vectorised };
        _state.CopyTo(clone._state);
        return clone;
    }

    /// <summary>Runs the filter for any span with the feed held.</summary>
    public void Advance(TimeSpan span, in FilterFeed feed)
    {
        if (!(feed is { Velocity: >= 0 and < double.PositiveInfinity, Nitrate: >= 0, Nitrite: >= 0, Carbon: >= 0, Oxygen: >= 0 }))
        {
            throw new ArgumentOutOfRangeException(nameof(feed), feed, "Every value of the feed must be a number, zero or more.");
        }

        var constants = Activity == 1 ? Parameters : Parameters with { AnoxicFactor = Activity * Parameters.AnoxicFactor };

        // Heun: p = x + dt·f(x), then x ← (x + p + dt·f(p))/2
        var equations = new BedEquations(constants, feed, DemandMultiplier, span.TotalHours);
        for (var step = 0L; step < equations.Steps; step++)
        {
            if (Vectorised)
            {
                equations.VectorStage(_state, _predicted, keep: 0);
                equations.VectorStage(_predicted, _state, keep: 0.5);
            }
            else
            {
                equations.ScalarStage(_state, _predicted, keep: 0);
                equations.ScalarStage(_predicted, _state, keep: 0.5);
            }
        }
    }
}
