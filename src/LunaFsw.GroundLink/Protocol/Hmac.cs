using System.Buffers.Binary;
using static System.Numerics.BitOperations;

namespace LunaFsw.GroundLink.Protocol;

/// <summary>HMAC-SHA256 (RFC 2104, FIPS 180-4) on the stack. The runtime's own needs OpenSSL, which a flight image may lack.</summary>
internal static class Hmac
{
    public const int Bytes = 32;
    private const int BlockBytes = 64;
    private const byte InnerPad = 0x36;
    private const byte OuterPad = 0x5C;

    private static readonly uint[] Rounds =
    [
        0x428A2F98, 0x71374491, 0xB5C0FBCF, 0xE9B5DBA5, 0x3956C25B, 0x59F111F1, 0x923F82A4, 0xAB1C5ED5,
        0xD807AA98, 0x12835B01, 0x243185BE, 0x550C7DC3, 0x72BE5D74, 0x80DEB1FE, 0x9BDC06A7, 0xC19BF174,
        0xE49B69C1, 0xEFBE4786, 0x0FC19DC6, 0x240CA1CC, 0x2DE92C6F, 0x4A7484AA, 0x5CB0A9DC, 0x76F988DA,
        0x983E5152, 0xA831C66D, 0xB00327C8, 0xBF597FC7, 0xC6E00BF3, 0xD5A79147, 0x06CA6351, 0x14292967,
        0x27B70A85, 0x2E1B2138, 0x4D2C6DFC, 0x53380D13, 0x650A7354, 0x766A0ABB, 0x81C2C92E, 0x92722C85,
        0xA2BFE8A1, 0xA81A664B, 0xC24B8B70, 0xC76C51A3, 0xD192E819, 0xD6990624, 0xF40E3585, 0x106AA070,
        0x19A4C116, 0x1E376C08, 0x2748774C, 0x34B0BCB5, 0x391C0CB3, 0x4ED8AA4A, 0x5B9CCA4F, 0x682E6FF3,
        0x748F82EE, 0x78A5636F, 0x84C87814, 0x8CC70208, 0x90BEFFFA, 0xA4506CEB, 0xBEF9A3F7, 0xC67178F2,
    ];

    private static readonly uint[] Start = [0x6A09E667, 0xBB67AE85, 0x3C6EF372, 0xA54FF53A, 0x510E527F, 0x9B05688C, 0x1F83D9AB, 0x5BE0CD19];

    public static void Compute(ReadOnlySpan<byte> key, ReadOnlySpan<byte> message, Span<byte> mac)
    {
        Span<byte> block = stackalloc byte[BlockBytes];
        if (key.Length > BlockBytes)
        {
            Hash([], key, block);
        }
        else
        {
            key.CopyTo(block);
        }

        Flip(block, InnerPad);
        Hash(block, message, mac);
        Flip(block, InnerPad ^ OuterPad);
        Hash(block, mac[..Bytes], mac);
    }

    private static void Flip(Span<byte> block, byte bits)
    {
        foreach (ref var part in block)
        {
            part ^= bits;
        }
    }

    /// <param name="first">A whole block that goes before the message, or nothing.</param>
    private static void Hash(ReadOnlySpan<byte> first, ReadOnlySpan<byte> message, Span<byte> digest)
    {
        Span<uint> state = stackalloc uint[8];
        Start.CopyTo(state);
        var wholeBytes = message.Length / BlockBytes * BlockBytes;
        var rest = message[wholeBytes..];
        Span<byte> last = stackalloc byte[rest.Length + 1 + sizeof(long) > BlockBytes ? 2 * BlockBytes : BlockBytes];
        rest.CopyTo(last);
        last[rest.Length] = 0x80;
        BinaryPrimitives.WriteInt64BigEndian(last[^sizeof(long)..], 8L * (first.Length + message.Length));
        Absorb(state, first);
        Absorb(state, message[..wholeBytes]);
        Absorb(state, last);
        for (var i = 0; i < state.Length; i++)
        {
            BinaryPrimitives.WriteUInt32BigEndian(digest[(4 * i)..], state[i]);
        }
    }

    private static void Absorb(Span<uint> state, ReadOnlySpan<byte> blocks)
    {
        Span<uint> w = stackalloc uint[64];
        for (; !blocks.IsEmpty; blocks = blocks[BlockBytes..])
        {
            var (a, b, c, d, e, f, g, h) = (state[0], state[1], state[2], state[3], state[4], state[5], state[6], state[7]);
            for (var t = 0; t < w.Length; t++)
            {
                w[t] = t < 16
                    ? BinaryPrimitives.ReadUInt32BigEndian(blocks[(4 * t)..])
                    : w[t - 16] + SmallSigma(w[t - 15], 7, 18, 3) + w[t - 7] + SmallSigma(w[t - 2], 17, 19, 10);
                var t1 = h + BigSigma(e, 6, 11, 25) + (e & f ^ ~e & g) + Rounds[t] + w[t];
                var t2 = BigSigma(a, 2, 13, 22) + (a & b ^ a & c ^ b & c);
                (a, b, c, d, e, f, g, h) = (t1 + t2, a, b, c, d + t1, e, f, g);
            }

            (state[0], state[1], state[2], state[3]) = (state[0] + a, state[1] + b, state[2] + c, state[3] + d);
            (state[4], state[5], state[6], state[7]) = (state[4] + e, state[5] + f, state[6] + g, state[7] + h);
        }
    }

    private static uint BigSigma(uint x, int i, int j, int k) => RotateRight(x, i) ^ RotateRight(x, j) ^ RotateRight(x, k);

    private static uint SmallSigma(uint x, int i, int j, int shift) => RotateRight(x, i) ^ RotateRight(x, j) ^ x >> shift;
}
