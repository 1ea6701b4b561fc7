using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Edge.Control.Tags;
using Edge.Modbus;
using Edge.Modbus.Client;
using Edge.Opc;
using Edge.Opc.Client;
using Edge.Opc.Security;

namespace Edge.Service.Configuration;

/// <summary>One entry of <c>Edge:Plcs</c>.</summary>
internal sealed class PlcOptions : ITagSection, IValidatableObject
{
    [Description("The OPC UA server, such as opc.tcp://127.0.0.1:4840, or the Modbus TCP device, such as modbus://192.168.0.10:502.")]
    public string? Endpoint { get; set; }

    [Description("The other server of a redundant pair, with the same security and login. Edge uses one at a time.")]
    public string? Standby { get; set; }

    [Description("The security policy. Edge never falls back to a weaker one, and None has to be asked for. Modbus has only None.")]
    public SecurityPolicy Security { get; set; } = SecurityPolicy.Basic256Sha256;

    [Description("Whether messages are encrypted as well as signed. It has no effect under None.")]
    public SecurityMode SecurityMode { get; set; } = SecurityMode.SignAndEncrypt;

    [Description("Leave it out to log in anonymously.")]
    public string? UserName { get; set; }

    [Description("Set it in the environment, as Edge__Plcs__NAME__Password, or use PasswordFile.")]
    public string? Password { get; set; }

    [Description("A file that holds the password, relative to the configuration file.")]
    public string? PasswordFile { get; set; }

    [Description("Lets the password cross the network readable, for a server that takes it no other way.")]
    public bool AllowPlainPassword { get; set; }

    [Description("For Modbus: the unit. Behind a gateway, it is the device's address on its serial line.")]
    [Range(0, 255)]
    public int UnitId { get; set; } = 1;

    [Description("For Modbus: how a value of 32 bits or more lies in its registers. A is the highest byte.")]
    public ByteOrder ByteOrder { get; set; }

    [Description("For Modbus: how long the device needs between an answer and the next request.")]
    public TimeSpan Pause { get; set; }

    [Description("For Modbus: how long the device needs between a new connection and the first request.")]
    public TimeSpan PauseAfterConnecting { get; set; }

    [Description("The node id of a counter that the PLC's program increments. A PLC in STOP still serves its last values; this gives it away.")]
    [Tag]
    public string? Running { get; set; }

    [Description("How long the Running counter may stand still. The default is 3 s, or three times the granted publishing and sampling intervals if that is longer.")]
    public TimeSpan? RunningTimeout { get; set; }

    [Description("How long the server may take to answer a request.")]
    public TimeSpan Timeout { get; set; } = TimeSpan.FromSeconds(5);

    [Description("The most nodes in one request, for a server that takes fewer than it says. 0 believes the server.")]
    [Range(0, int.MaxValue)]
    public int MaxNodesPerCall { get; set; }

    [Description("For the bundled simulator only: take the time from its clock tags, so that the loops keep pace with it at any speed.")]
    public bool SimulatorClock { get; set; }

    public Dictionary<string, TagOptions> LongForms { get; } = [];

    public LoopNode RunningNode => LoopNode.In(this, nameof(Running), Running, NodeUse.Running);

    public bool IsModbus => ModbusEndpoint.IsMeant(Endpoint);

    public IEnumerable<string> Servers => new[] { Endpoint, Standby }.OfType<string>();

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        var wrong = Standby is null || IsModbus ? null
            : !EndpointUrl.TryParse(Standby, out var standby, out var problem) ? $"is no OPC UA address. {problem}"
            : EndpointUrl.TryParse(Endpoint, out var first, out _) && first == standby ? "is the Endpoint again. Set it to the other server of the pair, or remove it."
            : null;
        return [.. NodeRules.Problems(RunningNode).Append((Key: nameof(Standby), Problem: wrong!)).Where(one => one.Problem is not null).Select(one => new ValidationResult(one.Problem, [one.Key]))];
    }

    public ModbusClientOptions ForModbus() => new(ModbusEndpoint.Parse(Endpoint))
    {
        Unit = (byte)UnitId,
        Timeout = Timeout,
        Pause = Pause,
        PauseAfterConnecting = PauseAfterConnecting,
        MostValues = MaxNodesPerCall,
    };

    public OpcLinkOptions ForLink(CertificateStore certificates) => new()
    {
        Endpoint = Endpoint!,
        Standby = Standby,
        Security = Security,
        Mode = SecurityMode,
        UserName = UserName,
        Password = Password,
        AllowPlainPassword = AllowPlainPassword,
        Certificates = certificates,
        RequestTimeout = Timeout,
        MaxNodesPerCall = MaxNodesPerCall,
    };
}
