using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using Edge.Modbus.Client;
using Edge.Modbus.Wire;

namespace Edge.Modbus.Tests.Rigs;

/// <summary>A device on loopback that has only the addresses which were set, and lets a test spoil any answer.</summary>
internal sealed class MockDevice : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly Dictionary<(Table, int), ushort> _words = [];
    private readonly ConcurrentQueue<Socket> _sockets = new();

    public MockDevice(ByteOrder order = ByteOrder.ABCD)
    {
        Order = order;
        _listener.Start();
        Endpoint = new("127.0.0.1", ((IPEndPoint)_listener.LocalEndpoint).Port);
        _ = AcceptAsync();
    }

    public ByteOrder Order { get; }

    public ModbusEndpoint Endpoint { get; }

    public ModbusClientOptions Options => new(Endpoint) { Timeout = TimeSpan.FromMinutes(1) };

    public ConcurrentQueue<Request> Requests { get; } = new();

    public int Connections => _sockets.Count;

    /// <summary>Whether a request came before the one before it had been answered.</summary>
    public bool WasHurried { get; private set; }

    /// <summary>Gives an answer in place of the usual one, or null.</summary>
    public Func<Request, Reply> Intercept { get; set; } = _ => null;

    /// <summary>Gives the packets to send in place of a reply.</summary>
    public Func<Frame, IEnumerable<byte[]>> Send { get; set; } = frame => [frame.ToBytes()];

    public double this[string node]
    {
        get
        {
            var register = Register.Parse(node);
            return RegisterCodec.Decode(
                register.Type, Order, Answer(Request.Read(register.Table, register.Start, register.Type.Width())).Words);
        }

        set
        {
            var register = Register.Parse(node);
            Store(register.Table, register.Start, RegisterCodec.Encode(register.Type, Order, value));
        }
    }

    public void Dispose()
    {
        _listener.Dispose();
        foreach (var socket in _sockets)
        {
            socket.Dispose();
        }
    }

    private void Store(Table table, int start, ushort[] words)
    {
        lock (_words)
        {
            foreach (var (i, word) in words.Index())
            {
                _words[(table, start + i)] = word;
            }
        }
    }

    private Reply Answer(Request request)
    {
        lock (_words)
        {
            var places = Enumerable.Range(request.Start, request.Count).Select(address => (request.Table, address)).ToList();
            if (!places.TrueForAll(_words.ContainsKey))
            {
                return Reply.Refused(Refusal.IllegalAddress);
            }

            Store(request.Table, request.Start, request.Words);
            return request.IsWrite ? Reply.Done : new([.. places.Select(place => _words[place])]);
        }
    }

    private async Task AcceptAsync()
    {
        while (true)
        {
            var socket = await _listener.AcceptSocketAsync().ConfigureAwait(false);
            _sockets.Enqueue(socket);
            _ = Task.Run(() => ServeAsync(socket));
        }
    }

    private async Task ServeAsync(Socket socket)
    {
        socket.NoDelay = true;
        await using var stream = new NetworkStream(socket, ownsSocket: true);
        while (true)
        {
            var frame = await Frame.ReadAsync(stream, default);
            var request = Pdu.DecodeRequest(frame.Pdu, out _);
            var packets = Send(frame with { Pdu = Pdu.Encode(request, Intercept(request) ?? Answer(request)) });
            Requests.Enqueue(request);
            WasHurried |= socket.Available > 0;
            foreach (var packet in packets)
            {
                await stream.WriteAsync(packet);
            }
        }
    }
}
