/*
 * Copyright (c) 2026 The coded-broadcast authors
 *
 * SPDX-License-Identifier: GPL-2.0-only
 */

#ifndef CODED_BROADCAST_PROCESSOR_HELPER_H
#define CODED_BROADCAST_PROCESSOR_HELPER_H

#include "ns3/coded-broadcast-processor.h"
#include "ns3/node-container.h"
#include "ns3/object-factory.h"

namespace ns3
{

/**
 * @ingroup coded-broadcast
 * Gives nodes a CodedBroadcastProcessor each, so that their coding takes time and energy.
 */
class CodedBroadcastProcessorHelper
{
  public:
    /// Start with the defaults of the attributes.
    CodedBroadcastProcessorHelper();

    /**
     * @param processor a name such as "pi2"; or NsPerByte, such as "17", which may be followed by
     * NsPerStep and PowerW, as in "1.3:5:0.8"; or "none", with which Install() does nothing
     * @throws std::invalid_argument if it is none of these. The message lists the names.
     */
    explicit CodedBroadcastProcessorHelper(const std::string& processor);

    /**
     * Set an attribute of the processors installed from now on.
     * @param name the attribute
     * @param value its value
     */
    void SetAttribute(const std::string& name, const AttributeValue& value);

    /**
     * Read the processor of a node with `node->GetObject<CodedBroadcastProcessor>()`.
     * @param nodes one node, or several
     * @throws std::invalid_argument if one of them has a processor already
     */
    void Install(const NodeContainer& nodes) const;

  private:
    ObjectFactory m_factory; ///< makes the processors
    bool m_none{false};      ///< whether there are to be none
};

} // namespace ns3

#endif // CODED_BROADCAST_PROCESSOR_HELPER_H
