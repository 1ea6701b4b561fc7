using Edge.Modbus.Wire;

namespace Edge.Modbus.Client;

/// <summary>
/// Decides which values share a request. Only neighbours do, so no unknown address is touched,
/// and a value is never cut in two. Where a device has refused a block, it is halved from then on.
/// </summary>
/// <param name="mostValues">In one block. 0 leaves only the protocol's limit.</param>
/// <param name="known">Values that a read may pass over, to join those on either side.</param>
internal sealed class Blocks(bool writes, int mostValues, IEnumerable<Register>? known = null)
{
    // Behind a gateway, about so many registers take as long on the serial line as another request.
    private const int LongestBridge = 16;

    private readonly HashSet<(Table, int)> _known = [.. (known ?? []).SelectMany(register => register.Addresses)];

    // Each of these begins a block.
    private readonly HashSet<Register> _cuts = [];
    private readonly HashSet<Register> _refused = [];

    public List<Register[]> Join(IEnumerable<Register> registers)
    {
        var (blocks, block, end) = (new List<Register[]>(), new List<Register>(), 0);
        foreach (var next in registers.Distinct().OrderBy(register => (register.Table, register.Start, register.Type)))
        {
            if (block.Count > 0 && !Extends(block, end, next))
            {
                blocks.Add([.. block]);
                block.Clear();
            }

            end = block.Count == 0 ? next.End : Math.Max(end, next.End);
            block.Add(next);
        }

        return block.Count == 0 ? blocks : [.. blocks, [.. block]];
    }

    /// <summary>Learns from the device's answer to a block.</summary>
    /// <returns>The halves to try instead; none if the answer stands.</returns>
    public Register[][] Learn(Register[] block, Refusal refusal)
    {
        if (refusal == Refusal.None && _refused.Overlaps(block))
        {
            // An address has come back, as after a download. The cuts were made for a map that is gone.
            Forget();
        }

        if (refusal == Refusal.None || refusal.ConcernsDevice())
        {
            return [];
        }

        if (block is [var only])
        {
            _refused.Add(only);
            return [];
        }

        var middle = block.Length / 2;
        _cuts.Add(block[middle]);
        return [block[..middle], block[middle..]];
    }

    public void Forget()
    {
        _cuts.Clear();
        _refused.Clear();
    }

    private bool Reaches(int end, Register next)
    {
        var gap = Math.Max(0, next.Start - end);
        return gap <= LongestBridge && Enumerable.Range(end, gap).All(address => _known.Contains((next.Table, address)));
    }

    private bool Extends(List<Register> block, int end, Register next) =>
        next.Table == block[0].Table
        && (writes ? next.Start == end : Reaches(end, next))
        && next.End - block[0].Start <= Request.Longest(next.Table, writes)
        && block.Count != mostValues
        && !_cuts.Contains(next);
}
