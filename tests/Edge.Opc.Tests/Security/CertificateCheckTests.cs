using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Edge.Opc.Security;
using Edge.Opc.Tests.Rigs;

namespace Edge.Opc.Tests.Security;

public sealed class CertificateCheckTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly X509Certificate2 _root = Pki.Authority();

    private CertificateStore Store => new(_folder.Path);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void An_issuer_completes_a_chain_but_confers_no_trust()
    {
        var leaf = Pki.Application("server", _root);
        Assert.Equal(StatusCode.BadCertificateChainIncomplete, Judge([leaf]));

        Store.Put("issuers/certs", _root.RawData);
        Assert.Equal(StatusCode.BadCertificateUntrusted, Judge([leaf]));

        Store.Put("trusted/certs", leaf.RawData);
        Assert.Equal(StatusCode.Good, Judge([leaf], host: "unlisted.example"));
    }

    [Fact]
    public void Trust_in_an_authority_needs_its_revocation_list_and_the_right_host()
    {
        var leaf = Pki.Application("server", _root);
        Store.Put("trusted/certs", _root.RawData);
        Store.Put("trusted/crl", Pki.RevocationList(Pki.Authority("middle"), leaf));
        Store.Put("trusted/crl", [1, 2, 3]);
        Assert.Equal(StatusCode.BadCertificateRevocationUnknown, Judge([leaf]));
        Assert.Equal(StatusCode.Good, Judge([leaf], options: new() { AllowMissingRevocationList = true }));

        Store.Put("trusted/crl", Pki.RevocationList(_root, Pki.Application("other", _root)));
        Assert.Equal(StatusCode.Good, Judge([leaf]));
        Assert.Equal(StatusCode.BadCertificateHostNameInvalid, Judge([leaf], host: "unlisted.example"));
    }

    [Fact]
    public void Revoking_an_intermediate_authority_refuses_even_a_certificate_trusted_by_itself()
    {
        var middle = Pki.Authority("middle", _root);
        var leaf = Pki.Application("server", middle);
        Store.Put("trusted/certs", leaf.RawData);
        Assert.Equal(StatusCode.Good, Judge([leaf, middle, _root]));

        Store.Put("issuers/crl", System.Text.Encoding.ASCII.GetBytes(PemEncoding.WriteString("X509 CRL", Pki.RevocationList(_root, middle))));
        Assert.Equal(StatusCode.BadCertificateIssuerRevoked, Judge([leaf, middle, _root]));
    }

    [Fact]
    public void A_trusted_certificate_sent_along_lends_nothing_to_a_stranger()
    {
        var trusted = Pki.Application("server");
        var strangersRoot = Pki.Authority("middle");
        Store.Put("trusted/certs", trusted.RawData);
        Store.Put("trusted/certs", _root.RawData);

        Assert.Equal(StatusCode.BadCertificateUntrusted, Judge([Pki.Application("other"), trusted]));
        Assert.Equal(StatusCode.BadCertificateUntrusted, Judge([Pki.Application("other", strangersRoot), strangersRoot, _root]));
        Assert.Equal(StatusCode.BadCertificateIssuerUseNotAllowed, Judge([Pki.Application("other", trusted), trusted]));
    }

    [Fact]
    public void A_certificate_altered_after_signing_is_refused()
    {
        Store.Put("trusted/certs", _root.RawData);
        Store.Put("trusted/crl", Pki.RevocationList(_root));
        var bytes = Pki.Application("server", _root).RawData;
        bytes[^1] ^= 1;

        Assert.Equal(StatusCode.BadCertificateInvalid, Judge([X509CertificateLoader.LoadCertificate(bytes)]));
    }

    [Fact]
    public void An_expired_authority_is_named_as_such()
    {
        var old = Pki.Authority(toDays: -1);
        var leaf = Pki.Application("server", old);
        Store.Put("trusted/certs", leaf.RawData);

        Assert.Equal(StatusCode.BadCertificateIssuerTimeInvalid, Judge([leaf, old]));
    }

    [Fact]
    public void Trust_does_not_excuse_a_short_key_or_the_wrong_usage()
    {
        X509Certificate2[] flawed =
        [
            Pki.Application("server", bits: 1024),
            Pki.Application("server", replacing: new X509KeyUsageExtension(X509KeyUsageFlags.DigitalSignature, critical: true)),
            Pki.Application("server", replacing: new X509EnhancedKeyUsageExtension([new Oid(PeerRole.Client.Usage)], critical: false)),
        ];
        Array.ForEach(flawed, leaf => Store.Put("trusted/certs", leaf.RawData));

        Assert.Equal(
            [StatusCode.BadCertificatePolicyCheckFailed, StatusCode.BadCertificateUseNotAllowed, StatusCode.BadCertificateUseNotAllowed],
            flawed.Select(leaf => Judge([leaf])));
    }

    private StatusCode Judge(X509Certificate2[] sent, string host = "127.0.0.1", CertificateStoreOptions options = null)
    {
        var peer = Identity.OfPeer([.. sent.SelectMany(certificate => certificate.RawData)]);
        var refusal = Record.Exception(new CertificateCheck(new(_folder.Path, options), peer, PeerRole.Server) { Host = host }.Run);
        return refusal is null ? StatusCode.Good : Assert.IsType<CertificateRefusedException>(refusal).Status;
    }
}
