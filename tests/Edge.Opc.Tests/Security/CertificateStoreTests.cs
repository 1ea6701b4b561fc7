using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Edge.Opc.Security;
using Edge.Opc.Tests.Rigs;

namespace Edge.Opc.Tests.Security;

public sealed class CertificateStoreTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Stores_that_start_together_make_one_certificate_whose_key_only_its_owner_reads()
    {
        var made = await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => Task.Run(() => new CertificateStore(_folder.Path).Own)));

        Assert.Equal(new CertificateStore(_folder.Path).Own, Assert.Single(made.Distinct()));
        var key = Assert.Single(Directory.GetFiles(_folder.File("own/private")));
        if (!OperatingSystem.IsWindows())
        {
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(key));
        }

        File.Delete(key);
        Assert.Contains(key, Assert.Throws<InvalidDataException>(() => new CertificateStore(_folder.Path).Own).Message);
    }

    [Fact]
    public void The_sites_certificate_may_come_as_PKCS12_or_with_an_encrypted_key()
    {
        var site = Pki.Application("client");
        File.WriteAllBytes(_folder.File("site.pfx"), site.Export(X509ContentType.Pkcs12, "word"));
        File.WriteAllBytes(_folder.File("site.der"), site.RawData);
        var key = _folder.Write("key.pem", Pki.Key("client").ExportEncryptedPkcs8PrivateKeyPem("word", new(PbeEncryptionAlgorithm.Aes256Cbc, HashAlgorithmName.SHA256, 10)));

        Assert.Equal(site.Thumbprint, Own("site.pfx", null, "word").Thumbprint);
        Assert.Equal(site.Thumbprint, Own("site.der", key, "word").Thumbprint);
        Assert.Contains("site.pfx", Problem("site.pfx", null, "wrong"));
        Assert.Contains("no password is set", Problem("site.der", key, null));
        Assert.Contains("no private key", Problem("site.der", null, null));
        Assert.Contains("does not belong to the private key", Problem("site.der", _folder.Write("other.pem", Pki.Key("other").ExportRSAPrivateKeyPem()), null));
        Assert.Contains("missing.der", Problem("missing.der", key, null));

        CertificateInfo Own(string file, string keyFile, string password) =>
            new CertificateStore(_folder.File("pki"), new() { CertificateFile = _folder.File(file), PrivateKeyFile = keyFile, PrivateKeyPassword = password }).Own;

        string Problem(string file, string keyFile, string password) => Assert.Throws<InvalidDataException>(() => Own(file, keyFile, password)).Message;
    }

    [Fact]
    public void Trusting_moves_a_certificate_off_the_rejected_list_and_can_be_repeated()
    {
        var store = Pki.Store(_folder.Path, [Pki.Application("client")]);
        var rejected = store.Reject(Pki.IdentityOf("server"));
        Assert.Equal([CertificateKind.Own, CertificateKind.Rejected], store.List().Select(certificate => certificate.Kind));

        store.Trust(store.Trust(rejected).File);

        Assert.Equal([(CertificateKind.Own, "urn:test:client"), (CertificateKind.Trusted, "urn:test:server")], store.List().Select(certificate => (certificate.Kind, certificate.ApplicationUri)));
    }

    [Fact]
    public void A_file_that_cannot_be_trusted_is_refused_with_the_reason()
    {
        File.WriteAllBytes(_folder.File("list.crl"), Pki.RevocationList(Pki.Authority()));

        Assert.Contains("does not exist", Problem(_folder.File("missing.der")));
        Assert.Contains("holds no readable certificate", Problem(_folder.Write("empty.der", "")));
        Assert.Contains("is a revocation list", Problem(_folder.File("list.crl")));

        string Problem(string file) => Assert.Throws<InvalidDataException>(() => new CertificateStore(_folder.Path).Trust(file)).Message;
    }

    [Fact]
    public void The_rejected_folder_keeps_a_bounded_number()
    {
        var store = new CertificateStore(_folder.Path);
        for (var i = 0; i < Limits.RejectedCertificates + 5; i++)
        {
            store.Put("rejected/certs", BitConverter.GetBytes(i));
        }

        var newest = store.Reject(Pki.IdentityOf("server"));

        Assert.Equal(Limits.RejectedCertificates, Directory.GetFiles(_folder.File("rejected/certs")).Length);
        Assert.True(File.Exists(newest));
    }
}
