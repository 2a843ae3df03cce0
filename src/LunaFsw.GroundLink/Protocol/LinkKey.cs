using System.Net;
using System.Security.Cryptography;
using System.Text;
using LunaFsw.Missions;
using LunaFsw.Missions.Text;

namespace LunaFsw.GroundLink.Protocol;

/// <summary>The secret that signs commands. There is no default: a null key means unsigned, which is for loopback only.</summary>
internal sealed class LinkKey
{
    public const int Bytes = 32;

    private readonly byte[] _secret;

    private LinkKey(byte[] secret) => _secret = secret;

    /// <summary>Reads 64 hex digits. Case, white space, a byte order mark and <c>#</c> comments do not matter.</summary>
    public static LinkKey Read(string path)
    {
        if (string.IsNullOrWhiteSpace(path) || Directory.Exists(path))
        {
            throw new InputException($"'{path}' is not a key file; 'luna key' makes one");
        }

        var lines = TextFile.Read(path).Split('\n', '\r');
        var digits = string.Concat(lines.SelectMany(line => line.Split('#')[0]).Where(letter => !char.IsWhiteSpace(letter)));
        return digits.Length == 2 * Bytes && digits.All(char.IsAsciiHexDigit)
            ? new(Convert.FromHexString(digits))
            : throw new InputException(new InputPlace(path), $"a key is {2 * Bytes} hex digits; 'luna key' makes one");
    }

    /// <summary>Makes a random key in a new file that only its owner can read. It never replaces a file.</summary>
    public static LinkKey Create(string path)
    {
        var secret = RandomNumberGenerator.GetBytes(Bytes);
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        try
        {
            using var file = new FileStream(path, options);
            file.Write(Encoding.ASCII.GetBytes(Convert.ToHexStringLower(secret) + "\n"));
            file.Flush(flushToDisk: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                new InputPlace(path), Path.Exists(path) ? "it exists already; give a new name" : $"it cannot be written ({error.Message})");
        }

        return new(secret);
    }

    /// <summary>Both ends call this with the address that commands go to, before they open a socket.</summary>
    public static void RequireOffLoopback(LinkKey? key, IPAddress address)
    {
        if (key is null && !IPAddress.IsLoopback(address))
        {
            throw new InputException($"{address} is not a loopback address, so commands need a key; 'luna key' makes one");
        }
    }

    /// <param name="tag">Is filled with the first bytes of the message's HMAC.</param>
    public void Sign(ReadOnlySpan<byte> message, Span<byte> tag)
    {
        Span<byte> mac = stackalloc byte[Hmac.Bytes];
        Hmac.Compute(_secret, message, mac);
        mac[..tag.Length].CopyTo(tag);
    }
}
