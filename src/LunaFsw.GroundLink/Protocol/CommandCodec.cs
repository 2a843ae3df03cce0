using System.Security.Cryptography;

namespace LunaFsw.GroundLink.Protocol;

/// <summary>
/// A command packet: header, 64-bit counter, kind, arguments, the first 16 bytes of the HMAC of all that, and the CRC.
/// Nothing here allocates after the first call. Whether the counter is new is for the receiver to judge.
/// </summary>
internal static class CommandCodec
{
    /// <summary>No command is longer. Receive into a larger buffer, so that an oversized one is seen as such.</summary>
    public const int MaxBytes = 128;
    public const int TagBytes = 16;

    private const int BodyAt = SpacePacket.HeaderBytes + sizeof(ulong);
    private const int TrailerBytes = TagBytes + SpacePacket.CrcBytes;

    /// <param name="key">Null leaves the tag zero, which only a receiver with no key takes.</param>
    /// <returns>The packet's size.</returns>
    public static int Sign(in LinkCommand command, ulong counter, LinkKey? key, Span<byte> buffer, int sequenceCount = 0)
    {
        var layout = CommandLayout.Of(command.Kind) ?? throw new ArgumentException("The command has no kind.", nameof(command));
        var packet = buffer[..(BodyAt + layout.BodyBytes + TrailerBytes)];
        packet.Clear();
        SpacePacket.WriteHeader(packet, SpacePacket.Identity(Apid.Command), sequenceCount);
        var rest = BigEndian.Write(packet[SpacePacket.HeaderBytes..], sizeof(ulong), counter);
        rest = BigEndian.Write(rest, 1, (ulong)command.Kind);
        var name = command.Name;
        foreach (var argument in layout.Arguments)
        {
            if (argument.Get is { } get)
            {
                BigEndian.Write(rest, argument.Bytes, get(command));
            }
            else
            {
                ((ReadOnlySpan<byte>)name).CopyTo(rest);
            }

            rest = rest[argument.Bytes..];
        }

        key?.Sign(packet[..^TrailerBytes], rest[..TagBytes]);
        SpacePacket.WriteCrc(packet);
        return packet.Length;
    }

    /// <param name="key">Null takes only unsigned commands: see <see cref="LinkKey.RequireOffLoopback"/>.</param>
    /// <param name="command">On failure it has no arguments, and its kind is only what the packet claims, or none.</param>
    /// <param name="counter">On failure, what the packet claims, or 0: put it in the acknowledgement, and never store it.</param>
    public static bool TryParse(ReadOnlySpan<byte> packet, LinkKey? key, out LinkCommand command, out ulong counter, out Verdict verdict)
    {
        (command, counter) = (default, 0);
        verdict = CheckSize(packet, BodyAt + 1 + TrailerBytes);
        if (verdict == Verdict.Accepted)
        {
            verdict = !SpacePacket.HasGoodCrc(packet) ? Verdict.BadCrc : CheckHeader(packet, hasSecondaryHeader: true);
        }

        if (verdict != Verdict.Accepted)
        {
            return false;
        }

        counter = BigEndian.Read(packet[SpacePacket.HeaderBytes..BodyAt]);
        command = new(CommandLayout.Of((CommandKind)packet[BodyAt])?.Kind ?? CommandKind.None);
        Span<byte> tag = stackalloc byte[TagBytes];
        key?.Sign(packet[..^TrailerBytes], tag);
        verdict = CryptographicOperations.FixedTimeEquals(tag, packet[^TrailerBytes..^SpacePacket.CrcBytes])
            ? ReadBody(packet[BodyAt..^TrailerBytes], ref command)
            : Verdict.Forged;
        return verdict == Verdict.Accepted;
    }

    /// <summary>A command as the XTCE describes it, for the relay: header, kind and arguments. The vehicle never takes one.</summary>
    public static bool TryParseBare(ReadOnlySpan<byte> packet, out LinkCommand command, out Verdict verdict)
    {
        command = default;
        verdict = CheckSize(packet, SpacePacket.HeaderBytes + 1);
        verdict = verdict == Verdict.Accepted ? CheckHeader(packet, hasSecondaryHeader: false) : verdict;
        verdict = verdict == Verdict.Accepted ? ReadBody(packet[SpacePacket.HeaderBytes..], ref command) : verdict;
        return verdict == Verdict.Accepted;
    }

    private static Verdict CheckSize(ReadOnlySpan<byte> packet, int leastBytes) =>
        packet.Length > MaxBytes ? Verdict.Oversized
        : packet.Length < leastBytes ? Verdict.Cut
        : Compare(packet.Length, SpacePacket.StatedBytes(packet));

    private static Verdict Compare(int bytes, int rightBytes) =>
        bytes < rightBytes ? Verdict.Cut : bytes > rightBytes ? Verdict.Oversized : Verdict.Accepted;

    private static Verdict CheckHeader(ReadOnlySpan<byte> packet, bool hasSecondaryHeader) =>
        SpacePacket.IdentityOf(packet) == SpacePacket.Identity(Apid.Command, hasSecondaryHeader) && SpacePacket.IsUnsegmented(packet)
            ? Verdict.Accepted
            : Verdict.Unknown;

    private static Verdict ReadBody(ReadOnlySpan<byte> body, ref LinkCommand command)
    {
        if (CommandLayout.Of((CommandKind)body[0]) is not { } layout)
        {
            return Verdict.Unknown;
        }

        if (body.Length != layout.BodyBytes)
        {
            return Compare(body.Length, layout.BodyBytes);
        }

        var read = new LinkCommand(layout.Kind);
        body = body[1..];
        foreach (var argument in layout.Arguments)
        {
            var bytes = body[..argument.Bytes];
            body = body[argument.Bytes..];
            if (argument.Set is { } set && BigEndian.Read(bytes) <= argument.Max)
            {
                read = set(read, (uint)BigEndian.Read(bytes));
            }
            else if (argument.Set is null && LinkName.TryRead(bytes, out var name))
            {
                read = read with { Name = name };
            }
            else
            {
                return Verdict.BadArgument;
            }
        }

        command = read;
        return Verdict.Accepted;
    }
}
