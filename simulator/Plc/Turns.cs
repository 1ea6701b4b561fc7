namespace Edge.Simulator.Plc;

/// <summary>Protects a blower that aerates in turns, and runs the plant's own timer. Scan for scan it does what deploy/EdgeTurns.st does.</summary>
internal sealed class Turns
{
    private TimeSpan _age;

    public TimeSpan LeastRun { get; init; } = TimeSpan.FromMinutes(10);

    public TimeSpan LeastRest { get; init; } = TimeSpan.FromMinutes(10);

    public TimeSpan LongestRest { get; init; } = TimeSpan.FromMinutes(150);

    public TimeSpan OwnRun { get; init; } = TimeSpan.FromMinutes(70);

    public TimeSpan OwnRest { get; init; } = TimeSpan.FromMinutes(50);

    /// <summary>mg/L.</summary>
    public double OwnSetpoint { get; init; } = 2;

    /// <summary>False stops the air at once.</summary>
    public bool Ready { get; set; } = true;

    /// <summary>The DO setpoint in use; 0 in a rest.</summary>
    public double Applied { get; private set; }

    /// <param name="inRemote">Whether Edge controls.</param>
    /// <param name="wanted">What it asks for.</param>
    /// <param name="span">The time until the next scan.</param>
    public void Scan(bool inRemote, double wanted, TimeSpan span)
    {
        var air = Applied > 0;
        var next = Ready && Choose(air, inRemote, wanted);
        _age = (next == air ? _age : TimeSpan.Zero) + span;

        // A run that Edge may not end yet keeps its setpoint.
        Applied = !next ? 0
            : inRemote && wanted > 0 ? wanted
            : inRemote && air ? Applied
            : OwnSetpoint;
    }

    /// <summary>After a start the phase is kept, and its age is zero.</summary>
    public void Restart() => _age = TimeSpan.Zero;

    private bool Choose(bool air, bool inRemote, double wanted) =>
        _age < (air ? LeastRun : LeastRest) ? air
        : !air && _age >= LongestRest ? true
        : inRemote ? wanted > 0
        : air != _age >= (air ? OwnRun : OwnRest);
}
