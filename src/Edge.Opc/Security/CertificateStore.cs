using System.Security.Cryptography.X509Certificates;

namespace Edge.Opc.Security;

/// <summary>
/// A folder of own/, trusted/, issuers/ and rejected/, each with certs/; trusted/ and issuers/ also have crl/.
/// It is read afresh at every connection and key renewal, so a change needs no restart.
/// </summary>
public sealed class CertificateStore
{
    private readonly Lock _gate = new();
    private OwnCertificate? _own;

    public CertificateStore(string folder, CertificateStoreOptions? options = null, TimeProvider? time = null) =>
        (Folder, Options, Time) = (Path.GetFullPath(folder), options ?? new(), time ?? TimeProvider.System);

    public string Folder { get; }

    /// <summary>Our certificate, made on first use unless the site's is configured.</summary>
    /// <exception cref="InvalidDataException">It cannot be made or read, or does not match its key or the configured URI.</exception>
    public CertificateInfo Own => CertificateInfo.Of(CertificateKind.Own, Loaded.File, Identity.Leaf) with { ApplicationUri = ApplicationUri };

    internal CertificateStoreOptions Options { get; }

    internal TimeProvider Time { get; }

    internal Identity Identity => Loaded.Identity;

    internal string ApplicationUri => Options.ApplicationUri ?? Identity.Uris[0];

    private OwnCertificate Loaded
    {
        get
        {
            lock (_gate)
            {
                if (_own is null)
                {
                    _own = OwnCertificate.Load(Folder, Options, Time);
                    CreateFolders();
                }

                return _own;
            }
        }
    }

    /// <summary>Our own, then the trusted, the issuers and the rejected.</summary>
    public IReadOnlyList<CertificateInfo> List() =>
    [
        Own,
        .. from kind in new[] { CertificateKind.Trusted, CertificateKind.Issuer, CertificateKind.Rejected }
           from file in Files(kind, "certs")
           from certificate in CertificateFiles.Read(file).Take(kind == CertificateKind.Rejected ? 1 : int.MaxValue)
           select CertificateInfo.Of(kind, file, certificate),
    ];

    /// <summary>Trusts the file's first certificate, keeps any others in it as issuers, and takes it off the rejected list.</summary>
    /// <exception cref="InvalidDataException">The file is missing or holds no certificate.</exception>
    public CertificateInfo Trust(string file)
    {
        var chain = CertificateFiles.Read(file);
        if (chain.Count == 0)
        {
            throw new InvalidDataException(
                !File.Exists(file) ? $"{file} does not exist."
                : RevocationList.Read(file).Count > 0 ? $"{file} is a revocation list. Copy it into {FolderOf(CertificateKind.Trusted, "crl")}."
                : $"{file} holds no readable certificate in DER or PEM form.");
        }

        foreach (var issuer in chain.Skip(1))
        {
            CertificateFiles.Publish(FileOf(CertificateKind.Issuer, issuer), issuer.RawData);
        }

        var trusted = FileOf(CertificateKind.Trusted, chain[0]);
        CertificateFiles.Publish(trusted, chain[0].RawData);
        if (FileOf(CertificateKind.Rejected, chain[0]) is var rejected && File.Exists(rejected))
        {
            File.Delete(rejected);
        }

        return CertificateInfo.Of(CertificateKind.Trusted, trusted, chain[0]);
    }

    internal string FolderOf(CertificateKind kind, string leaf) =>
        Path.Combine(Folder, kind switch { CertificateKind.Trusted => "trusted", CertificateKind.Issuer => "issuers", _ => "rejected" }, leaf);

    internal List<X509Certificate2> Certificates(CertificateKind kind) => [.. Files(kind, "certs").SelectMany(CertificateFiles.Read)];

    internal List<RevocationList> RevocationLists() =>
        [.. Files(CertificateKind.Trusted, "crl").Concat(Files(CertificateKind.Issuer, "crl")).SelectMany(RevocationList.Read)];

    /// <summary>Keeps a copy for the operator to judge, dropping the oldest when the folder is full. Null if it cannot be written.</summary>
    internal string? Reject(Identity peer)
    {
        try
        {
            var file = FileOf(CertificateKind.Rejected, peer.Leaf);
            CertificateFiles.Publish(file, peer.Encoded);
            var others = Files(CertificateKind.Rejected, "certs").Where(other => other != file);
            foreach (var old in others.OrderByDescending(File.GetLastWriteTimeUtc).Skip(Limits.RejectedCertificates - 1))
            {
                File.Delete(old);
            }

            return file;
        }
        catch (Exception e) when (CertificateFiles.IsUnreadable(e))
        {
            return null;
        }
    }

    // Named by thumbprint alone: the subject is the peer's to choose, and the path gets pasted into a shell.
    private string FileOf(CertificateKind kind, X509Certificate2 certificate) => Path.Combine(FolderOf(kind, "certs"), certificate.Thumbprint + ".der");

    private IEnumerable<string> Files(CertificateKind kind, string leaf) => Directory.Exists(FolderOf(kind, leaf))
        ? Directory.GetFiles(FolderOf(kind, leaf)).Where(file => Path.GetExtension(file) != ".tmp").Order(StringComparer.Ordinal)
        : [];

    private void CreateFolders()
    {
        try
        {
            foreach (var kind in new[] { CertificateKind.Trusted, CertificateKind.Issuer })
            {
                Directory.CreateDirectory(FolderOf(kind, "certs"));
                Directory.CreateDirectory(FolderOf(kind, "crl"));
            }
        }
        catch (Exception e) when (CertificateFiles.IsUnreadable(e))
        {
            // The empty folders only show where files go. A read-only store works without them.
        }
    }
}
