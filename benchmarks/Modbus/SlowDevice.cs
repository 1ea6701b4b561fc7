using System.Net;
using Edge.Modbus;
using Edge.Modbus.Server;
using Edge.Modbus.Wire;

namespace Edge.Benchmarks.Modbus;

/// <summary>
/// A PLC with many methanol loops in its holding registers, which takes 2 ms for each request. It applies every dose that
/// it gets.
/// </summary>
internal sealed class SlowDevice : IDisposable
{
    private const int Running = 0;

    private static readonly TimeSpan RequestTime = TimeSpan.FromMilliseconds(2);

    private static readonly (string Name, RegisterType Type, double Value)[] Kinds =
    [
        ("WaterFlow", RegisterType.Float32, 800), ("NitrateIn", RegisterType.Float32, 15), ("NitriteOut", RegisterType.Float32, 0.8),
        ("Applied", RegisterType.Float32, 30), ("Permit", RegisterType.UInt16, 1),
        ("Remote", RegisterType.Float32, 30), ("Heartbeat", RegisterType.UInt16, 0), ("Status", RegisterType.UInt16, 0),
    ];

    private readonly ModbusServer _server;
    private readonly ushort[] _words = new ushort[Tables.Size];
    private readonly Dictionary<string, Register>[] _loops;

    /// <param name="byKind">Whether the PLC has an array for each kind of tag, or a structure for each loop.</param>
    public SlowDevice(int loops, bool byKind)
    {
        _loops = [.. Enumerable.Range(0, loops).Select(_ => new Dictionary<string, Register>())];
        var tags = byKind
            ? from kind in Kinds from loop in _loops select (loop, kind)
            : from loop in _loops from kind in Kinds select (loop, kind);
        var next = Running + 1;
        foreach (var (loop, (name, type, value)) in tags)
        {
            RegisterCodec.Encode(type, ByteOrder.ABCD, value).CopyTo(_words, next);
            next = (loop[name] = new(Table.Holding, next, type)).End;
        }

        _server = new ModbusServer(new(IPAddress.Loopback, 0), (_, request) => Answer(request));
        _server.Start();
    }

    public long Requests { get; private set; }

    public long Beats { get; private set; }

    public string Configuration() => $$"""
        { "Logging": { "LogLevel": { "Default": "None" } }, "Edge": {
          "Dashboard": { "Enabled": false },
          "Plcs": { "main": { "Endpoint": "{{_server.Endpoint}}", "Security": "None", "Running": "holding:{{Running}}:uint16" } },
          "Loops": { {{string.Join(',', _loops.Select(Loop))}} } } }
        """;

    public void Dispose() => _server.Dispose();

    private static string Loop(Dictionary<string, Register> tags, int number) => $$"""
        "postdn{{number}}": {
          "Type": "Methanol", "Mode": "Active", "SamplePeriod": "00:00:01", "Target": 0.8,
          "Inputs": {
            "WaterFlow": { "Node": "{{tags["WaterFlow"]}}", "Unit": "m3/h" },
            "NitrateIn": { "Node": "{{tags["NitrateIn"]}}" },
            "NitriteOut": { "Node": "{{tags["NitriteOut"]}}" }
          },
          "Output": { "Node": "{{tags["Remote"]}}", "Unit": "kg/h", "Max": 120, "MaxChangePerMinute": 6 },
          "Handshake": {
            "Permit": { "Node": "{{tags["Permit"]}}", "Bit": 0 }, "Applied": "{{tags["Applied"]}}",
            "Heartbeat": "{{tags["Heartbeat"]}}", "Status": "{{tags["Status"]}}"
          }
        }
        """;

    private Reply Answer(Request request)
    {
        Thread.Sleep(RequestTime);
        _words[Running] = (ushort)(Environment.TickCount64 / 100);
        request.Words.CopyTo(_words, request.Start);
        Requests++;
        foreach (var loop in request.IsWrite ? _loops : [])
        {
            if (loop["Heartbeat"].Start - request.Start is >= 0 and var place && place < request.Count)
            {
                Array.Copy(_words, loop["Remote"].Start, _words, loop["Applied"].Start, RegisterType.Float32.Width());
                Beats++;
            }
        }

        return request.IsWrite ? Reply.Done : new(_words[request.Start..(request.Start + request.Count)]);
    }
}
