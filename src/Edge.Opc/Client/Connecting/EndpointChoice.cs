using System.Text;
using Edge.Opc.Binary;
using Edge.Opc.Security;
using Edge.Opc.Services;

namespace Edge.Opc.Client.Connecting;

/// <summary>The endpoint with exactly the configured security, and the login to use on it. Nothing weaker is ever taken in its place.</summary>
/// <param name="PasswordCipher">Null if there is no password, or it is sent as it is.</param>
internal sealed record EndpointChoice(EndpointDescription Endpoint, UserTokenPolicy Login, RsaCipher? PasswordCipher)
{
    public static EndpointChoice From(EndpointDescription[] offered, OpcLinkOptions options)
    {
        var mode = options.Security == SecurityPolicy.None ? SecurityMode.None : options.Mode;
        var binary = offered.Where(endpoint => endpoint.TransportProfileUri is null or "" or EndpointDescription.BinaryTransport).ToList();
        var matching = binary.FindAll(endpoint => endpoint.PolicyUri == PolicySuite.UriOf(options.Security) && endpoint.Mode == mode);
        if (matching.Count == 0)
        {
            throw new OpcException(StatusCode.BadSecurityPolicyRejected,
                $"The server does not offer {Name(PolicySuite.UriOf(options.Security), mode)}. It offers: {List(binary.Select(endpoint => Name(endpoint.PolicyUri, endpoint.Mode)))}.");
        }

        var wanted = options.UserName is null ? UserTokenType.Anonymous : UserTokenType.UserName;
        var choices = (from endpoint in matching
                       from login in endpoint.Logins.Length > 0 ? endpoint.Logins : [new UserTokenPolicy(null, UserTokenType.Anonymous)]
                       where login.Type == wanted
                       select new EndpointChoice(endpoint, login, wanted == UserTokenType.UserName ? CipherOf(endpoint, login) : null)).ToList();
        if (choices.Count == 0)
        {
            throw new OpcException(StatusCode.BadIdentityTokenRejected,
                $"The server offers no {wanted} login with this security. It offers: {List(matching.SelectMany(endpoint => endpoint.Logins).Select(login => login.Type.ToString()))}.");
        }

        return choices.Find(choice => wanted == UserTokenType.Anonymous || choice.PasswordCipher is not null)
            ?? choices.Find(choice => IsPlain(choice.Endpoint, choice.Login) && (mode == SecurityMode.SignAndEncrypt || options.AllowPlainPassword))
            ?? throw new OpcException(StatusCode.BadSecurityPolicyRejected,
                "The server would take the password only unencrypted or under a broken cipher. Use mode SignAndEncrypt, or set AllowPlainPassword.");
    }

    public ExtensionObject Identify(OpcLinkOptions options, Identity? server, byte[]? nonce)
    {
        if (Login.Type == UserTokenType.Anonymous)
        {
            return ExtensionObject.From(new AnonymousToken(Login.PolicyId));
        }

        var password = options.Password ?? "";
        return ExtensionObject.From(new UserNameToken(Login.PolicyId, options.UserName,
            PasswordCipher is null ? Encoding.UTF8.GetBytes(password) : PasswordSecret.Seal(password, nonce!, PasswordCipher, server!.Key), PasswordCipher?.Uri));
    }

    private static string? PolicyOf(EndpointDescription endpoint, UserTokenPolicy login) => string.IsNullOrEmpty(login.PolicyUri) ? endpoint.PolicyUri : login.PolicyUri;

    private static bool IsPlain(EndpointDescription endpoint, UserTokenPolicy login) => PolicyOf(endpoint, login) == PolicySuite.UriOf(SecurityPolicy.None);

    // PLCs often name a retired policy for the password alone.
    private static RsaCipher? CipherOf(EndpointDescription endpoint, UserTokenPolicy login) => PolicyOf(endpoint, login) switch
    {
        PolicySuite.UriPrefix + "Basic256" => RsaCipher.OaepSha1,
        PolicySuite.UriPrefix + "Basic128Rsa15" when endpoint.Mode == SecurityMode.SignAndEncrypt => RsaCipher.Pkcs1,
        var uri => PolicySuite.Of(uri)?.Cipher,
    };

    private static string Name(string? policyUri, SecurityMode mode) => (policyUri ?? "").Split('#')[^1] + (mode == SecurityMode.None ? "" : $" ({mode})");

    private static string List(IEnumerable<string> names) => PeerText.Clean(string.Join(", ", names.Distinct().DefaultIfEmpty("nothing")));
}
