using Edge.Opc.Security;

namespace Edge.Simulator.Serving;

/// <summary>Introduces the simulator and the service that shares its data directory.</summary>
internal static class MutualTrust
{
    /// <param name="trustService">Only a simulator that refuses unknown clients needs the service's certificate, and makes it if there is none yet.</param>
    /// <returns>The simulator's store.</returns>
    public static CertificateStore Establish(string dataDirectory, bool trustService)
    {
        var simulator = new CertificateStore(Path.Combine(dataDirectory, "simulator", "pki"), new CertificateStoreOptions { ApplicationName = "Edge simulator" });
        var service = new CertificateStore(Path.Combine(dataDirectory, "pki"));
        service.Trust(simulator.Own.File);
        if (trustService)
        {
            simulator.Trust(service.Own.File);
        }

        return simulator;
    }
}
