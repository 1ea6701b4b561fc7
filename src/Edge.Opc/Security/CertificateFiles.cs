using System.Formats.Asn1;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;

namespace Edge.Opc.Security;

/// <summary>Certificates and revocation lists as bytes, in DER or PEM.</summary>
internal static class CertificateFiles
{
    private static readonly Asn1Tag UriName = new(TagClass.ContextSpecific, 6);

    /// <summary>The loader alone would return the first of a chain and drop the rest.</summary>
    public static List<X509Certificate2> Split(ReadOnlySpan<byte> der)
    {
        var chain = new List<X509Certificate2>();
        do
        {
            AsnDecoder.ReadEncodedValue(der, AsnEncodingRules.BER, out _, out _, out var length);
            chain.Add(X509CertificateLoader.LoadCertificate(der[..length]));
            der = der[length..];
        }
        while (der is [0x30, ..] && chain.Count < Limits.ChainLength);
        return chain;
    }

    /// <summary>The DER values in a file: each PEM block with the label, or else the file itself.</summary>
    public static List<byte[]> Values(string file, string label)
    {
        var bytes = File.ReadAllBytes(file);
        var values = new List<byte[]>();
        for (var text = Encoding.UTF8.GetString(bytes).AsSpan(); PemEncoding.TryFind(text, out var block); text = text[block.Location.End..])
        {
            if (text[block.Label].SequenceEqual(label))
            {
                values.Add(Convert.FromBase64String(text[block.Base64Data].ToString()));
            }
        }

        return values.Count > 0 ? values : [bytes];
    }

    /// <summary>Empty if the file holds no certificate, or cannot be read.</summary>
    public static List<X509Certificate2> Read(string file)
    {
        try
        {
            return [.. Values(file, "CERTIFICATE").SelectMany(value => Split(value))];
        }
        catch (Exception e) when (IsUnreadable(e))
        {
            return [];
        }
    }

    public static bool IsUnreadable(Exception e) => e is CryptographicException or AsnContentException or IOException or UnauthorizedAccessException;

    /// <summary>The URIs among the subject's alternative names, exactly as written there.</summary>
    public static List<string> UrisOf(X509Certificate2 certificate)
    {
        var uris = new List<string>();
        try
        {
            var names = certificate.Extensions["2.5.29.17"] is { } extension ? new AsnReader(extension.RawData, AsnEncodingRules.BER).ReadSequence() : null;
            while (names is { HasData: true })
            {
                if (names.PeekTag() == UriName)
                {
                    uris.Add(Encoding.UTF8.GetString(names.PeekContentBytes().Span));
                }

                names.ReadEncodedValue();
            }
        }
        catch (AsnContentException)
        {
            // What could not be read names no URI, and the check of the URI says so.
        }

        return uris;
    }

    /// <summary>Written here because the library's builder rewrites a URI, and peers compare it letter for letter.</summary>
    public static X509Extension AlternativeNames(string uri, IEnumerable<string> hosts)
    {
        var writer = new AsnWriter(AsnEncodingRules.DER);
        using (writer.PushSequence())
        {
            writer.WriteOctetString(Encoding.UTF8.GetBytes(uri), UriName);
            foreach (var host in hosts)
            {
                var isAddress = System.Net.IPAddress.TryParse(host, out var address);
                writer.WriteOctetString(address?.GetAddressBytes() ?? Encoding.ASCII.GetBytes(host), new(TagClass.ContextSpecific, isAddress ? 7 : 2));
            }
        }

        return new("2.5.29.17", writer.Encode(), critical: false);
    }

    /// <summary>Another process never sees half a file, and an existing file is kept.</summary>
    public static void Publish(string file, byte[] content, bool secret = false)
    {
        if (File.Exists(file))
        {
            return;
        }

        Directory.CreateDirectory(Path.GetDirectoryName(file)!);
        var draft = $"{file}.{Guid.NewGuid():N}.tmp";
        try
        {
            using (var stream = secret ? OwnerOnlyFile.Create(draft) : File.Create(draft))
            {
                stream.Write(content);
                stream.Flush(flushToDisk: true);
            }

            File.Move(draft, file, overwrite: false);
        }
        catch (IOException) when (File.Exists(file))
        {
            // Another process was first.
        }
        finally
        {
            File.Delete(draft);
        }
    }
}
