using Edge.Opc;
using Edge.Opc.Client;
using Edge.Opc.Security;
using Microsoft.Extensions.Logging.Abstractions;

namespace Edge.Benchmarks.Opc;

/// <summary>Our client's part. It keeps only each tag's latest value, so it counts the changes that it sees in its table.</summary>
internal static class EdgeClient
{
    private const int Tags = 1000;

    public static async Task RunAsync(string endpoint)
    {
        var certificates = new CertificateStore(Workspace.NewFolder());
        var options = new OpcLinkOptions { Endpoint = endpoint, Certificates = certificates };
        await using (var stranger = new OpcLink(options, TimeProvider.System, NullLogger.Instance))
        {
            await stranger.ConnectAsync(default).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            certificates.Trust(stranger.Status.UntrustedCertificateFile ?? throw new InvalidOperationException(stranger.Status.Problem));
        }

        await using var link = new OpcLink(options, TimeProvider.System, NullLogger.Instance);
        await link.ConnectAsync(default);
        var subscription = link.Subscribe([.. Enumerable.Range(0, Tags).Select(i => NodeAddress.Parse($"nsu=urn:edge:benchmark;s=T{i}"))], TimeSpan.FromMilliseconds(100));
        await subscription.WaitUntilLiveAsync(default);
        Workspace.Clear();

        var count = 0L;
        _ = Task.Run(async () =>
        {
            for (var (now, before) = (new TagValue[Tags], new TagValue[Tags]); ; (now, before) = (before, now))
            {
                var version = subscription.CopyTo(now);
                for (var i = 0; i < Tags; i++)
                {
                    count += now[i].Value != before[i].Value ? 1 : 0;
                }

                await subscription.WaitForChangeAsync(version, default);
            }
        });
        while (Console.ReadLine() is not null)
        {
            Console.WriteLine($"REPLY {Volatile.Read(ref count)}");
        }
    }
}
