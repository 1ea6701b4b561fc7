using Edge.Opc.Security;
using Edge.Simulator.Serving;

namespace Edge.Simulator.Tests.Serving;

/// <summary>Clients that we did not write, against the simulator.</summary>
public class PeerClientTests(PeerClientTests.Keys keys) : IClassFixture<PeerClientTests.Keys>
{
    private static readonly int[] KeySizes = [2048, 4096];

    [Theory]
    [InlineData(PeerKind.NodeOpcua)]
    [InlineData(PeerKind.Asyncua)]
    public async Task Every_policy_mode_login_and_key_size_browses_subscribes_and_writes_across_renewals(PeerKind stack)
    {
        await using var peer = new PeerProcess(stack, "client", keys.Folder.File("peer-pki"));
        var setups = (from bits in KeySizes
                      from user in new[] { null, "edge" }
                      from security in new SecurityPolicy?[] { null, SecurityPolicy.None }
                      select (Bits: bits, User: user, Security: security)).ToList();
        var servers = setups.ConvertAll(setup => new SimulatorServer(new()
        {
            Port = 0,
            Security = setup.Security,
            Login = setup.User is null ? null : new(setup.User, "secret"),
            DataDirectory = keys.Folder.File($"data-{setup.Bits}"),
            TrustedOnly = true,
        }));
        try
        {
            // A simulator's clients take turns, since all of them write the same tag.
            servers.ForEach(server => server.Start());
            var lanes = servers.Zip(setups, (server, setup) => Lane(server.Endpoint, setup.Bits, setup.User, setup.Security)).ToList();
            var results = await peer.AskAsync<Dictionary<string, string>>(lanes);

            var failures = lanes.SelectMany(lane => lane).Where(test => results[test.Name] != string.Join(' ', test.Values));
            Assert.Equal(7 * 2 * 4, results.Count);
            Assert.True(!failures.Any(), string.Join('\n', failures.Select(test => $"{test.Name}: {results[test.Name]}")));
        }
        finally
        {
            await Task.WhenAll(servers.Select(server => server.DisposeAsync().AsTask()));
        }
    }

    private List<Case> Lane(string endpoint, int serverBits, string user, SecurityPolicy? security)
    {
        var cases = from policy in Enum.GetValues<SecurityPolicy>()
                    where (policy == SecurityPolicy.None) == (security == SecurityPolicy.None)
                    from mode in policy == SecurityPolicy.None ? ["None"] : new[] { "Sign", "SignAndEncrypt" }
                    from client in keys.Clients
                    select new Case(
                        $"{policy} {mode} {user} {client.ApplicationUri} to {serverBits}", endpoint, policy.ToString(), mode, user, "secret",
                        client.ApplicationUri, client.File, client.KeyFile, ["Clock", "Acknowledge"], []);
        return [.. cases.Select((test, i) => test with { Values = [.. Enumerable.Range((10 * i) + 1, 3)] })];
    }

    private sealed record Case(
        string Name, string Endpoint, string Policy, string Mode, string User, string Password, string ApplicationUri, string Certificate, string Key,
        string[] Path, int[] Values);

    /// <summary>A data directory for each of the simulator's key sizes, trusting a client of each size.</summary>
    public sealed class Keys : IDisposable
    {
        public Keys()
        {
            Clients = Array.ConvertAll(KeySizes, bits => PeerCertificate.Create(Folder, bits));
            foreach (var bits in KeySizes)
            {
                var store = new CertificateStore(Folder.File($"data-{bits}/simulator/pki"), new() { KeySize = bits });
                using var certificate = System.Security.Cryptography.X509Certificates.X509CertificateLoader.LoadCertificateFromFile(store.Own.File);
                Assert.Equal(bits, certificate.PublicKey.GetRSAPublicKey().KeySize);
                Array.ForEach(Clients, client => store.Trust(client.File));
            }
        }

        internal ScratchFolder Folder { get; } = new();

        internal PeerCertificate[] Clients { get; }

        public void Dispose() => Folder.Dispose();
    }
}
