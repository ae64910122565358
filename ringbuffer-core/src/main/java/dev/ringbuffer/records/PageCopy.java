package dev.ringbuffer.records;

import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * What a scan sees of one generation of a page. It needs no turn: whoever reuses a page changes its state before any
 * byte, so an unchanged generation vouches for the copy.
 *
 * @param lane the page's lane
 * @param page the page
 * @param generation the generation that the scan found it in
 * @param state its state at that moment
 * @param first the number of the first record that had not been read
 * @param reach how far to go at an open write
 */
record PageCopy(Lane lane, Page page, long generation, long state, int first, Scan.Reach reach) implements Scan.Block {

    @Override
    public List<Scan.Copy> copy() {
        PageLayout layout = lane.layout;
        BitSet committed = new BitSet();
        BitSet failed = new BitSet();
        for (int record = 0; record < Page.recordsOf(state); record++) {
            committed.set(record, page.isCommitted(generation, record));
            failed.set(record, page.hasFailed(generation, record));
        }
        byte[] block =
                Arrays.copyOfRange(lane.bytes, page.start, page.start + (Page.granulesOf(state) << layout.shift()));
        VarHandle.acquireFence();
        if (!Page.isOf(page.state(), generation)) {
            return List.of();
        }
        boolean all = reach == Scan.Reach.PLAUSIBLE && lengthsAddUp(block);
        int end = all ? Page.recordsOf(state) : committed.nextClearBit(0);
        List<Scan.Copy> copies = new ArrayList<>();
        for (int record = 0, offset = layout.header(); record < end; record++) {
            int length = layout.lengthOf(block, offset);
            if (record >= first && committed.get(record) && !failed.get(record)) {
                copies.add(new Scan.Copy(ByteBuffer.wrap(block, offset, length), layout.timeOf(block, offset)));
            }
            offset += layout.entryBytes(length);
        }
        return copies;
    }

    /**
     * Nothing publishes an open write's length, which its writer stores straight after reserving. This is strong evidence
     * that it is there, but no proof, so only a last dump relies on it.
     */
    private boolean lengthsAddUp(byte[] block) {
        PageLayout layout = lane.layout;
        int used = 0;
        for (int record = 0; record < Page.recordsOf(state); record++) {
            if (used >= block.length || !layout.isHeaderOf(generation, block, used + layout.header())) {
                return false;
            }
            used += layout.entryBytes(layout.lengthOf(block, used + layout.header()));
        }
        return used == block.length;
    }
}
