using Edge.Modbus;
using Edge.Modbus.Client;
using Edge.Opc.Security;
using Edge.Service.Configuration;
using Edge.Service.Recording;
using Edge.Service.Tags;
using Microsoft.Extensions.Logging;

namespace Edge.Service.Links;

/// <summary>Makes the service's link to each PLC, in the protocol that its Endpoint names.</summary>
internal sealed class PlcLinks(EdgeConfiguration configuration, DiskWait disk, TimeProvider time)
{
    private readonly CertificateStore _certificates = configuration.OpenCertificates(time);

    /// <summary>How long before a certificate expires it becomes an alarm.</summary>
    public static TimeSpan ExpiryWarning => CertificateInfo.ExpiryWarning;

    public static ModbusClientOptions ModbusOptions(EdgeConfiguration configuration, string plc)
    {
        var device = configuration.Options.Plcs[plc];
        var nodes = configuration.Loops.Where(loop => loop.Options.Plc == plc).SelectMany(loop => LoopNodes.Of(loop.Options));
        var registers = nodes.Append(device.RunningNode).Select(node => node.ModbusAddress?.Register).OfType<Register>();
        return device.ForModbus() with { Known = [.. registers] };
    }

    public IPlcLink Open(string plc, ILogger log) => configuration.Options.Plcs[plc] is { IsModbus: true } device
        ? new ModbusAdapter(ModbusOptions(configuration, plc), device.ByteOrder, time, log)
        : new OpcAdapter(PlcLink.For(configuration, plc, _certificates, disk, time, log));

    /// <summary>
    /// Opens Edge's own certificate, if one of the PLCs needs it. One that the configuration names must be there.
    /// One that lives in the data directory shares its faults, and only secured links wait for it.
    /// </summary>
    /// <returns>When it expires; null if there is none.</returns>
    public DateTimeOffset? OpenOwnCertificate(IEnumerable<string> plcs)
    {
        if (plcs.All(plc => configuration.Options.Plcs[plc].Security == SecurityPolicy.None))
        {
            return null;
        }

        var named = configuration.Options.Certificates.CertificateFile;
        try
        {
            return disk.Use(named ?? _certificates.Folder, () => _certificates.Own.NotAfter);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException
            || (error is InvalidDataException && named is null && error.InnerException is not null))
        {
            return null;
        }
    }
}
