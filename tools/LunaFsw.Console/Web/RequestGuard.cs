using System.Security.Cryptography;
using System.Text;

namespace LunaFsw.GroundConsole.Web;

/// <summary>Keeps the operator's other web pages, and the machine's other users, from firing a valve.</summary>
internal sealed class RequestGuard(string ownHost)
{
    public const string TokenHeader = "X-Luna-Token";

    /// <summary>Plotly styles its charts inline. Scripts come from this server alone, and no other page may frame this one.</summary>
    public const string ContentSecurityPolicy =
        "default-src 'none'; script-src 'self'; connect-src 'self'; style-src 'self' 'unsafe-inline'; img-src data:; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    public string Token { get; } = RandomNumberGenerator.GetHexString(32, lowercase: true);

    /// <returns>Null if the request may go on.</returns>
    public string? WhyRefused(string method, string? host, string? origin, string? token)
    {
        // A name that someone has pointed at 127.0.0.1 would make their page one origin with this one.
        if (host != ownHost)
        {
            return $"The console answers only as {ownHost}.";
        }

        if (origin != $"http://{ownHost}" && (origin is not null || method != "GET"))
        {
            return "The request is not from the console's own page.";
        }

        var hasToken = CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(token ?? ""), Encoding.UTF8.GetBytes(Token));
        return method == "GET" || hasToken ? null : "Commands need this run's token. Open the address that luna console printed.";
    }
}
