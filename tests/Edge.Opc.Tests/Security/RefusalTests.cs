using System.Security.Cryptography.X509Certificates;
using Edge.Opc.Security;
using Edge.Opc.Services;
using Edge.Opc.Tests.Rigs;

namespace Edge.Opc.Tests.Security;

/// <summary>What each side refuses, over a real connection, and what it says.</summary>
public class RefusalTests
{
    public static TheoryData<string, string, string> Flaws => new()
    {
        { "untrusted", nameof(StatusCode.BadCertificateUntrusted), "is not trusted" },
        { "expired", nameof(StatusCode.BadCertificateTimeInvalid), "has expired: it runs from" },
        { "early", nameof(StatusCode.BadCertificateTimeInvalid), "is not valid yet: it runs from" },
        { "revoked", nameof(StatusCode.BadCertificateRevoked), "was revoked by" },
    };

    [Theory]
    [MemberData(nameof(Flaws))]
    public async Task The_client_refuses_a_servers_flawed_certificate(string flaw, string status, string words)
    {
        await using var rig = new Rig((rig, server) => server with { Certificates = Flawed(rig, flaw, judge: rig.ClientStore) });

        var refusal = Assert.IsType<CertificateRefusedException>(await rig.RefusalAsync());

        Assert.Equal(status, refusal.Status.ToString());
        Assert.Contains($"(thumbprint {rig.Server.Options.Certificates.Own.Thumbprint}) {words}", refusal.Message);
        Assert.All(rig.Requests, request => Assert.IsType<GetEndpointsRequest>(request));
    }

    [Theory]
    [MemberData(nameof(Flaws))]
    public async Task The_server_refuses_a_clients_flawed_certificate(string flaw, string status, string words)
    {
        await using var rig = new Rig();
        var store = Flawed(rig, flaw, judge: rig.ServerStore);

        var refusal = await rig.RefusalAsync(rig.Options with { Certificates = store });

        Assert.Equal(status, refusal.Status.ToString());
        Assert.Contains(store.Own.File, refusal.Message);
        Assert.True(rig.ServerLog.Has($"(thumbprint {store.Own.Thumbprint}) {words}"));
        Assert.Equal(0, rig.Server.SessionCount);
    }

    [Fact]
    public async Task The_client_refuses_a_server_whose_URI_is_not_its_certificates()
    {
        await using var rig = new Rig();
        rig.RewriteEndpoints(endpoint => endpoint with { Server = endpoint.Server with { Uri = "urn:other" } });

        Assert.Contains("carries the application URI 'urn:test:server', but the server calls itself 'urn:other'", (await rig.RefusalAsync()).Message);
    }

    [Fact]
    public async Task The_server_refuses_a_client_whose_URI_is_not_its_certificates()
    {
        await using var rig = new Rig();
        Alter<CreateSessionRequest>(rig, request => request with { Client = request.Client with { Uri = "urn:other" } });

        Assert.Equal(StatusCode.BadCertificateUriInvalid, (await rig.RefusalAsync()).Status);
        Assert.True(rig.ServerLog.Has("carries the application URI 'urn:test:client', but the client calls itself 'urn:other'"));
    }

    [Theory]
    [InlineData("edge", "wrong", SecurityPolicy.Basic256Sha256)]
    [InlineData("edge", "wrong", SecurityPolicy.None)]
    [InlineData("nobody", "", SecurityPolicy.Aes256_Sha256_RsaPss)]
    public async Task A_wrong_password_is_refused_and_never_logged(string user, string password, SecurityPolicy policy)
    {
        await using var rig = new Rig();
        var options = rig.Options with { UserName = user, Password = password + "-xyzzy", Security = policy };

        var refusal = await rig.RefusalAsync(options);

        Assert.Contains($"refused the user name '{user}' or its password", refusal.Message);
        Assert.True(rig.ServerLog.Has($"wrong user name or password for '{user}'"));
        Assert.DoesNotContain("xyzzy", $"{refusal} {options} {string.Concat(rig.ServerLog.Lines)} {string.Concat(rig.ClientLog.Lines)}");
        Assert.Equal(0, rig.Server.SessionCount);
    }

    [Fact]
    public async Task A_password_that_cannot_be_decrypted_gets_the_same_answer_as_a_wrong_one()
    {
        await using var rig = new Rig();
        Alter<ActivateSessionRequest>(rig, request => request with { Identity = Opc.Binary.ExtensionObject.From(request.Identity.As<UserNameToken>() with { Password = new byte[256] }) });

        Assert.Equal(StatusCode.BadUserAccessDenied, (await rig.RefusalAsync(rig.Options with { UserName = "edge", Password = "sécret" })).Status);
    }

    [Fact]
    public async Task Neither_side_takes_a_session_that_is_not_signed_by_the_other()
    {
        await using var rig = new Rig();
        Alter<ActivateSessionRequest>(rig, request => request with { Signature = request.Signature with { Signature = new byte[256] } });
        Assert.Contains("answered ActivateSession with BadApplicationSignatureInvalid", (await rig.RefusalAsync()).Message);

        rig.Rewrite<CreateSessionResponse>(response => response with { Signature = default });
        Assert.Contains("session is not signed", (await rig.RefusalAsync()).Message);
    }

    [Fact]
    public async Task The_client_never_settles_for_weaker_security()
    {
        await using var rig = new Rig((_, server) => server with { Policies = [SecurityPolicy.None, SecurityPolicy.Aes128_Sha256_RsaOaep] });

        Assert.Equal(
            "The server does not offer Basic256Sha256 (SignAndEncrypt). It offers: None, Aes128_Sha256_RsaOaep (Sign), Aes128_Sha256_RsaOaep (SignAndEncrypt).",
            (await rig.RefusalAsync()).Message);
    }

    [Fact]
    public async Task The_server_holds_to_its_offer_when_discovery_was_altered()
    {
        await using var rig = new Rig((_, server) => server with { Policies = [SecurityPolicy.Aes128_Sha256_RsaOaep], AllowAnonymous = false });
        var offered = rig.Server.Security.Endpoints(rig.Server.Endpoint)[1] with { Logins = [new("anonymous", UserTokenType.Anonymous)] };
        rig.Rewrite<GetEndpointsResponse>(_ => new([
            offered, offered with { PolicyUri = PolicySuite.UriOf(SecurityPolicy.Basic256Sha256) },
            offered with { PolicyUri = PolicySuite.UriOf(SecurityPolicy.None), Mode = SecurityMode.None }]));

        Assert.Equal(StatusCode.BadSecurityPolicyRejected, (await rig.RefusalAsync()).Status);
        Assert.Equal(StatusCode.BadSecurityPolicyRejected, (await rig.RefusalAsync(rig.Options with { Security = SecurityPolicy.None })).Status);
        rig.Rewrite<CreateSessionResponse>(response => response with { Endpoints = [] });
        Assert.Equal(StatusCode.BadIdentityTokenRejected, (await rig.RefusalAsync(rig.Options with { Security = SecurityPolicy.Aes128_Sha256_RsaOaep })).Status);
    }

    [Fact]
    public async Task A_password_is_sent_readable_only_when_that_is_allowed()
    {
        await using var rig = new Rig((_, server) => server with { Policies = [SecurityPolicy.None], Certificates = null });
        var options = rig.Options with { Security = SecurityPolicy.None, UserName = "edge", Password = "sécret" };

        Assert.Contains("AllowPlainPassword", (await rig.RefusalAsync(options)).Message);
        Assert.True((await rig.ConnectAsync(options with { AllowPlainPassword = true })).Status.Connected);
    }

    [Fact]
    public async Task A_password_is_not_encrypted_for_an_untrusted_server_even_without_a_secure_channel()
    {
        await using var rig = new Rig((rig, server) => server with { Certificates = Flawed(rig, "untrusted", judge: rig.ClientStore) });

        Assert.IsType<CertificateRefusedException>(await rig.RefusalAsync(rig.Options with { Security = SecurityPolicy.None, UserName = "edge", Password = "sécret" }));
    }

    [Fact]
    public async Task Trusting_the_rejected_file_lets_a_running_link_connect_and_withdrawing_it_ends_the_link_at_the_next_renewal()
    {
        await using var rig = new Rig((rig, server) => server with { Certificates = Flawed(rig, "untrusted", judge: rig.ClientStore) });
        var link = rig.Run(rig.Options with { TokenLifetime = TimeSpan.FromMilliseconds(300) });
        await Wait.Until(() => link.Status.UntrustedCertificateFile is not null);

        var trusted = rig.ClientStore.Trust(link.Status.UntrustedCertificateFile);
        await Wait.Until(() => link.Status is { Connected: true, UntrustedCertificateFile: null });

        File.Delete(trusted.File);
        await Wait.Until(() => link.Status is { Connected: false, UntrustedCertificateFile: not null });
    }

    [Fact]
    public async Task A_server_that_accepts_any_client_still_checks_dates()
    {
        await using var rig = new Rig((_, server) => server with { AcceptAnyClient = true });

        Assert.True((await rig.ConnectAsync(rig.Options with { Certificates = Flawed(rig, "untrusted", judge: rig.ServerStore) })).Status.Connected);
        Assert.Equal(StatusCode.BadCertificateTimeInvalid, (await rig.RefusalAsync(rig.Options with { Certificates = Flawed(rig, "expired", judge: rig.ServerStore) })).Status);
    }

    /// <summary>A store whose certificate has the one flaw in the judge's eyes, and which trusts the judge.</summary>
    internal static CertificateStore Flawed(Rig rig, string flaw, CertificateStore judge)
    {
        var authority = Pki.Authority();
        X509Certificate2 leaf = flaw switch
        {
            "expired" => Pki.Application("other", toDays: -1),
            "early" => Pki.Application("other", fromDays: 1),
            "revoked" => Pki.Application("other", authority),
            _ => Pki.Application("other"),
        };
        var store = Pki.Store(rig.Folder.File(flaw), [leaf]);
        store.Trust(judge.Own.File);
        judge.Put("trusted/certs", flaw is "expired" or "early" ? leaf.RawData : authority.RawData);
        judge.Put("trusted/crl", Pki.RevocationList(authority, flaw == "revoked" ? [leaf] : []));
        return store;
    }

    /// <summary>Has the server see each request of one type as if the client had sent it changed.</summary>
    private static void Alter<T>(Rig rig, Func<T, T> change)
        where T : class, IRequest
    {
        IRequest altered = null;
        rig.Intercept = exchange =>
        {
            if (exchange.Request is not T request || ReferenceEquals(request, altered))
            {
                return false;
            }

            rig.Server.Handle(exchange with { Request = altered = change(request) });
            return true;
        };
    }
}
