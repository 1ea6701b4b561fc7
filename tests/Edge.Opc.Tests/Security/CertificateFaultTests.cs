using Edge.Opc.Security;
using Edge.Opc.Services;
using Edge.Opc.Tests.Rigs;

namespace Edge.Opc.Tests.Security;

/// <summary>The field faults that concern certificates.</summary>
public class CertificateFaultTests
{
    [Fact]
    public async Task Fault_03_The_URI_sent_is_the_certificates_letter_for_letter_and_another_is_refused_at_start()
    {
        const string Odd = "URN:Site A:Édge";
        await using var rig = new Rig((_, server) => server with { AcceptAnyClient = true });
        var made = new CertificateStore(rig.Folder.File("odd"), new() { ApplicationUri = Odd });
        made.Trust(rig.ServerStore.Own.File);
        var reopened = new CertificateStore(rig.Folder.File("odd"), new() { CertificateFile = made.Own.File, PrivateKeyFile = rig.Folder.File("odd/own/private/key.pem") });

        await rig.ConnectAsync(rig.Options with { Certificates = reopened });
        Assert.Equal(Odd, rig.Requests.OfType<CreateSessionRequest>().Single().Client.Uri);

        var mismatched = new CertificateStore(rig.Folder.File("odd"), new() { ApplicationUri = "urn:other" });
        var words = $"carries the application URI '{Odd}', but 'urn:other' is configured";
        Assert.Contains(words, Assert.Throws<InvalidDataException>(() => mismatched.Own).Message);
        Assert.Contains(words, (await rig.RefusalAsync(rig.Options with { Certificates = mismatched })).Message);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Fault_04_A_certificate_field_may_hold_a_chain(bool proofCoversChain)
    {
        var root = Pki.Authority();
        var middle = Pki.Authority("middle", root);
        var leaf = Pki.Application("server", middle);
        await using var rig = new Rig((rig, server) => server with { AcceptAnyClient = true, Certificates = Pki.Store(rig.Folder.File("chained"), [leaf, middle, root]) });
        var store = Pki.Store(rig.Folder.File("chained-client"), [Pki.Application("client", root), root]);
        var options = rig.Options with { Certificates = store, UserName = "edge", Password = "sécret" };
        rig.Rewrite<CreateSessionResponse>((exchange, response) => exchange.Request is CreateSessionRequest request && proofCoversChain
            ? response with { Signature = new(null, PolicySuite.Of(options.Security).Sign(Pki.Key("server"), [.. request.Certificate, .. request.Nonce])) }
            : response);

        var refusal = Assert.IsType<CertificateRefusedException>(await rig.RefusalAsync(options));
        Assert.Equal(leaf.Thumbprint, refusal.Thumbprint);
        Assert.Equal(leaf.Thumbprint, store.Trust(refusal.RejectedFile).Thumbprint);

        await rig.WatchLevelAsync(await rig.ConnectAsync(options));
        Assert.Equal(2, store.List().Count(certificate => certificate.Kind == CertificateKind.Issuer));
    }

    [Theory]
    [InlineData("expired")]
    [InlineData("early")]
    public async Task Fault_05_A_certificate_outside_its_dates_needs_an_exception_of_its_own_which_is_logged(string flaw)
    {
        await using var rig = new Rig((rig, server) => server with { Certificates = RefusalTests.Flawed(rig, flaw, judge: rig.ClientStore) });
        var theirs = rig.Server.Options.Certificates.Own;

        var refusal = await rig.RefusalAsync(rig.Options with { Certificates = Allowing(rig.ClientStore.Own.Thumbprint) });
        Assert.Contains($"from {theirs.NotBefore:yyyy-MM-dd HH:mm} UTC to {theirs.NotAfter:yyyy-MM-dd HH:mm} UTC", refusal.Message);

        var link = await rig.ConnectAsync(rig.Options with { Certificates = Allowing(theirs.Thumbprint.ToLowerInvariant()) });
        Assert.Equal(theirs.NotAfter, link.Status.ServerCertificateExpires);
        Assert.True(rig.ClientLog.Has("listed as an exception"));

        CertificateStore Allowing(string thumbprint) => new(rig.ClientStore.Folder, new() { CertificateFile = rig.ClientStore.Own.File, AllowExpired = [thumbprint] });
    }

    [Fact]
    public async Task Fault_05_Both_certificates_are_warned_of_before_they_expire()
    {
        await using var rig = new Rig();
        await rig.ConnectAsync();
        Assert.False(rig.ClientLog.Has("expires"));

        var later = new SteppedTime { Offset = TimeSpan.FromDays(365 - 20.5) };
        await rig.ConnectAsync(rig.Options with { Certificates = new(rig.ClientStore.Folder, rig.ClientStore.Options, later) });

        Assert.True(rig.ClientLog.Has($"The server's certificate {rig.ServerStore.Own.Thumbprint} expires in 20 days"));
        Assert.True(rig.ClientLog.Has($"Our certificate {rig.ClientStore.Own.Thumbprint} expires in 20 days"));
    }
}
