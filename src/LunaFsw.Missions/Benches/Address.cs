using System.Net;

namespace LunaFsw.Missions.Benches;

internal static class Address
{
    public static string Advice(int usualPort) => $"expected an IP address and a port, such as \"127.0.0.1:{usualPort}\"";

    /// <returns>Null if the text is no IP address, with or without a port.</returns>
    public static IPEndPoint? Parse(string text, int usualPort)
    {
        text = text.Replace("localhost", "127.0.0.1", StringComparison.OrdinalIgnoreCase);

        // The parser would take a bare port, such as 10050, for the address 0.0.39.66.
        var isWhole = text.Count(letter => letter == '.') == 3 || text.StartsWith('[');
        return isWhole && IPEndPoint.TryParse(text, out var parsed) ? new(parsed.Address, parsed.Port > 0 ? parsed.Port : usualPort) : null;
    }
}
