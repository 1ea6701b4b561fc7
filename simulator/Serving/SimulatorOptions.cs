using System.Net;
using Edge.Opc.Security;
using Edge.Simulator.Plant;

namespace Edge.Simulator.Serving;

public sealed record SimulatorOptions
{
    public PlantOptions Plant { get; init; } = new();

    public IPAddress Address { get; init; } = IPAddress.Loopback;

    /// <summary>0 takes a free port.</summary>
    public int Port { get; init; } = 4840;

    /// <summary>Plant seconds for each real second, from 1 up. 0 is lockstep.</summary>
    public double Speed { get; init; } = 1;

    /// <summary>The speed that lockstep does not exceed. 0 for none.</summary>
    internal double TopSpeed { get; init; }

    /// <summary>In plant time, rounded up to a tick. Null runs until cancelled.</summary>
    public TimeSpan? Duration { get; init; }

    /// <summary>Null offers every policy but None.</summary>
    public SecurityPolicy? Security { get; init; }

    /// <summary>The service's data directory, which holds <c>pki</c> and <c>simulator/pki</c>.</summary>
    public string DataDirectory { get; init; } = "data";

    /// <summary>Refuses clients other than the service, unless their certificates are trusted.</summary>
    public bool TrustedOnly { get; init; }

    /// <summary>The one login that is accepted. Null accepts anonymous clients.</summary>
    public NetworkCredential? Login { get; init; }

    /// <summary>Null serves OPC UA alone.</summary>
    internal ModbusServing? Modbus { get; init; }

    /// <summary>The longest divisor of a minute that fits in a sample period and, when paced, in a real second.</summary>
    public TimeSpan Tick
    {
        get
        {
            var longest = Math.Min(Plant.SamplePeriod.TotalSeconds, Speed == 0 ? 60 : Speed);
            return TimeSpan.FromSeconds(Enumerable.Range(1, 60).LastOrDefault(seconds => 60 % seconds == 0 && seconds <= longest, 1));
        }
    }
}
